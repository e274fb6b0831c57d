// Package suite holds the tests that every front end must pass. Each runs on the
// built-in model, and again after that has been saved and loaded.
package suite
