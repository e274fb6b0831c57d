package kernel

import "math"

// A Packed matrix holds weights at 16 bits each, in the order in which a
// product reads them: panels of 64 columns, row by row. Each word of Data holds
// column j of its panel in the lower half, and column j+32 in the upper. The
// upper weight is the whole word read as a float32, which saves masking it.
type Packed struct {
	Rows, Cols int
	Data       []float32
}

const packedStride = panelWidth / 2

// PadPanel rounds a number of columns up to whole panels.
func PadPanel(cols int) int { return (cols + panelWidth - 1) / panelWidth * panelWidth }

// Pack quantises m, whose number of columns must be whole panels.
func Pack(m Matrix) Packed {
	p := Packed{m.Rows, m.Cols, make([]float32, 0, m.Rows*m.Cols/2)}
	for col := 0; col < m.Cols; col += panelWidth {
		for i := range m.Rows {
			row := m.Row(i)[col:]
			for j := range packedStride {
				lower, upper := uint32(Half(row[j])), row[j+packedStride]
				if math.Abs(float64(upper)) < 1e-20 {
					upper = 1e-20 // zero plus the lower half would be a slow subnormal
				}
				p.Data = append(p.Data, math.Float32frombits((math.Float32bits(upper)-lower+0x8000)&^0xffff|lower))
			}
		}
	}
	return p
}

// MulAddPacked adds a·b to c.
func MulAddPacked(c, a Matrix, b Packed) {
	if c.Rows == 0 {
		return
	}
	c.mustHave(a.Rows, b.Cols)
	a.mustHave(c.Rows, b.Rows)
	tiles, width := chooseTiling(c.Rows, panelWidth, true)
	for col := 0; col < b.Cols; col += panelWidth {
		panel := b.Data[col/2*b.Rows:][:b.Rows*packedStride]
		if tiles == nil {
			multiplyPanel(c.ColRange(col, panelWidth), a, panel)
			continue
		}
		for part := 0; part < packedStride; part += width / 2 {
			for row := 0; row < c.Rows; {
				tile, height := tiles.next(c.Rows - row)
				tile(&c.Data[row*c.Stride+col+part], c.Stride, &a.Data[row*a.Stride], a.Stride, 1, &panel[part], packedStride, b.Rows)
				row += height
			}
		}
	}
}

// multiplyPanel keeps eight sums in registers, which is what makes it usable on
// processors without the assembly.
func multiplyPanel(c, a Matrix, panel []float32) {
	lower := func(word float32) float32 { return math.Float32frombits(math.Float32bits(word) << 16) }
	for row := range c.Rows {
		out := c.Row(row)
		for j := 0; j < packedStride; j += 4 {
			low, high := (*[4]float32)(out[j:]), (*[4]float32)(out[j+packedStride:])
			l0, l1, l2, l3, h0, h1, h2, h3 := low[0], low[1], low[2], low[3], high[0], high[1], high[2], high[3]
			for i, x := range a.Row(row) {
				w := (*[4]float32)(panel[i*packedStride+j:])
				l0, l1, l2, l3 = l0+x*lower(w[0]), l1+x*lower(w[1]), l2+x*lower(w[2]), l3+x*lower(w[3])
				h0, h1, h2, h3 = h0+x*w[0], h1+x*w[1], h2+x*w[2], h3+x*w[3]
			}
			*low, *high = [4]float32{l0, l1, l2, l3}, [4]float32{h0, h1, h2, h3}
		}
	}
}
