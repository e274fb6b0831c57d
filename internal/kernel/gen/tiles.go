package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// tiles writes the register tiles of the matrix products. Every tile sums over
// k in the same order, so all widths give the same bits.
func tiles() {
	for _, rows := range []int{1, 2, 4, 6} {
		tile(avx2(), rows, 16, false)
		tile(avx2(), rows, 16, true)
		tile(avx512(), rows, 64, false)
		tile(avx512(), rows, 64, true)
	}
	tile(avx2(), 1, 64, false)
	tile(avx2(), 1, 64, true)
}

// tile writes c[rows × columns] += a[rows × k] · b[k × columns]. A packed b has
// two columns, 32 apart, in each 32-bit word.
func tile(width isa, rows, columns int, packed bool) {
	kind := map[bool]string{false: "tile", true: "packed"}[packed]
	function(fmt.Sprintf("%s%dx%d%s", kind, rows, columns, width.name),
		"func(c *float32, cStride int, a *float32, aRow, aStep int, b *float32, bStride, k int)")
	c, cStride := argument("c"), byteStride("cStride", 2)
	a, aRow, aStep := argument("a"), byteStride("aRow", 2), byteStride("aStep", 2)
	b, bStride, k := argument("b"), byteStride("bStride", 2), argument("k")

	offsets := make([]int, columns*4/width.bytes)
	for v := range offsets {
		offsets[v] = v * width.bytes
		if packed {
			offsets[v] = v/2*width.bytes + v%2*128
		}
	}
	sums := make([][]reg.VecVirtual, rows)
	row := copyOf(c)
	for r := range sums {
		for _, offset := range offsets {
			sums[r] = append(sums[r], load(width, at(row, offset)))
		}
		build.ADDQ(cStride, row)
	}
	bases := []reg.Register{a}
	if rows > 3 {
		bases = append(bases, build.GP64())
		build.LEAQ(operand.Mem{Base: a, Index: aRow, Scale: 2}, bases[1])
		build.ADDQ(aRow, bases[1])
	}
	factor := func(r int) reg.VecVirtual {
		if r%3 == 0 {
			return broadcast(width, at(bases[r/3], 0))
		}
		return broadcast(width, operand.Mem{Base: bases[r/3], Index: aRow, Scale: uint8(r % 3)})
	}
	while("step", k, 1, func() {
		tileStep(width, sums, factor, b, packed)
		for _, base := range bases {
			build.ADDQ(aStep, base)
		}
		build.ADDQ(bStride, b)
	})
	for r := range sums {
		for v, offset := range offsets {
			build.VMOVUPS(sums[r][v], at(c, offset))
		}
		build.ADDQ(cStride, c)
	}
	finish()
}

func tileStep(width isa, sums [][]reg.VecVirtual, factor func(int) reg.VecVirtual, b reg.Register, packed bool) {
	weights := make([]reg.VecVirtual, len(sums[0]))
	fetch := func(v int) {
		switch {
		case !packed:
			weights[v] = load(width, at(b, v*width.bytes))
		case v%2 == 0:
			weights[v], weights[v+1] = width.register(), load(width, at(b, v/2*width.bytes))
			build.VPSLLD(operand.U8(16), weights[v+1], weights[v])
		}
	}
	if packed {
		// A layer's weights are read once for each sentence, from the last-level cache.
		build.PREFETCHT0(at(b, 2048))
		build.PREFETCHT0(at(b, 2048+64))
	}
	for r := range sums {
		x := factor(r)
		for v, sum := range sums[r] {
			if r == 0 {
				fetch(v)
			}
			build.VFMADD231PS(weights[v], x, sum)
		}
	}
}
