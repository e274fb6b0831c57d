package train

import "github.com/latparse/latparse/pcfg/internal/network"

func loadVectors(path string) (network.Vectors, error) { return network.Vectors{}, nil }
