//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// Only tests change these, to run each kernel against its pure Go form.
var (
	hasAVX2   = cpu.X86.HasAVX2 && cpu.X86.HasFMA
	hasAVX512 = hasAVX2 && cpu.X86.HasAVX512F
)

// Each pair is for plain and for packed weights.
var (
	wideTilings = [2]tiling{
		{1: tile1x64AVX512, 2: tile2x64AVX512, 4: tile4x64AVX512, 6: tile6x64AVX512},
		{1: packed1x64AVX512, 2: packed2x64AVX512, 4: packed4x64AVX512, 6: packed6x64AVX512},
	}
	narrowTilings = [2]tiling{
		{1: tile1x16AVX2, 2: tile2x16AVX2, 4: tile4x16AVX2, 6: tile6x16AVX2},
		{1: packed1x16AVX2, 2: packed2x16AVX2, 4: packed4x16AVX2, 6: packed6x16AVX2},
	}
	rowTilings = [2]tiling{{1: tile1x64AVX2}, {1: packed1x64AVX2}}
)

// chooseTiling returns the best tiles for a product and their width, or nil.
func chooseTiling(rows, cols int, packed bool) (*tiling, int) {
	kind := 0
	if packed {
		kind = 1
	}
	switch {
	case hasAVX512 && cols >= panelWidth:
		return &wideTilings[kind], panelWidth
	case hasAVX2 && cols >= panelWidth && rows == 1:
		return &rowTilings[kind], panelWidth
	case hasAVX2 && cols >= 16:
		return &narrowTilings[kind], 16
	}
	return nil, 0
}
