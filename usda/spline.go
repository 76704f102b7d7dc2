package usda

import (
	"math"

	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// spline reads an animation curve. Its values are numbers, but a knot may carry a dictionary.
func (p *parser) spline(t valueType) {
	if t.array || t.width > 0 || t.kind != kindDouble && t.kind != kindReal {
		p.failf("only an attribute that holds one floating-point number can have a spline")
	}
	for more := p.open('{', '}'); more; more = p.nextItem('}') {
		switch {
		case p.acceptAnyWord("bezier", "hermite"):
		case p.acceptAnyWord("pre", "post"):
			p.mark(':')
			p.extrapolation()
		case p.acceptWord("loop"):
			p.mark(':')
			p.innerLoop()
		default:
			p.knot()
		}
	}
}

func (p *parser) extrapolation() {
	switch {
	case p.acceptAnyWord("none", "held", "linear"):
		return
	case p.acceptWord("sloped"):
	case p.acceptWord("loop"):
		if p.space("repeat, reset or oscillate"); !p.acceptAnyWord("repeat", "reset", "oscillate") {
			p.expected("repeat, reset or oscillate")
		}
		if p.skipInline(); p.peek() != '(' {
			return
		}
	default:
		p.expected("none, held, linear, sloped or loop")
	}
	p.mark('(')
	p.expectNumber()
	p.mark(')')
}

// innerLoop reads a start, an end, the number of loops before and after, and an offset.
func (p *parser) innerLoop() {
	p.mark('(')
	for i, sign := range []byte(",,,,)") {
		if value := toFloat(p.expectNumber()); (i == 2 || i == 3) && value != math.Trunc(value) {
			p.failf("a spline's number of loops must be whole")
		}
		p.mark(sign)
	}
}

func (p *parser) knot() {
	p.finiteNumber()
	p.mark(':')
	p.finiteNumber()
	if p.skipInline(); p.accept('&') {
		p.skipInline()
		p.finiteNumber()
		p.skipInline()
	}
	// OpenUSD takes one byte for the separator here, so not a CRLF.
	if p.peek() == '\r' && p.at(1) == '\n' || !p.accept(';') && !p.lineEnd() {
		return
	}
	if p.skipInline(); !p.knotParameter() {
		p.expected("pre, post or a dictionary; a comma must end the knot on its own line")
	}
	for p.separator() {
		if p.skipLines(); !p.knotParameter() {
			return
		}
	}
}

func (p *parser) finiteNumber() {
	if value := toFloat(p.number()); math.IsInf(value, 0) || math.IsNaN(value) {
		p.failf("a knot's time and value must be finite")
	}
	p.expectNumber()
}

func (p *parser) knotParameter() bool {
	switch {
	case p.peek() == '{':
		p.dictionary(usdlayer.Plain)
	case p.acceptWord("pre"):
		p.space("a tangent")
		p.tangent()
	case p.acceptWord("post"):
		if p.space("none, held, linear or curve"); !p.acceptAnyWord("none", "held", "linear", "curve") {
			p.expected("none, held, linear or curve")
		}
		if p.peek() == '(' {
			p.expected("a space before the tangent")
		}
		if p.skipInline(); p.peek() == '(' {
			p.tangent()
		}
	default:
		return false
	}
	return true
}

// tangent reads a slope, with an optional width before it and an optional algorithm after it.
func (p *parser) tangent() {
	p.mark('(')
	first := toFloat(p.expectNumber())
	for numbers := 1; ; numbers++ {
		if p.skipInline(); !p.accept(',') {
			break
		}
		if p.skipInline(); p.acceptAnyWord("custom", "autoEase") {
			break
		}
		if numbers == 2 {
			p.expected("custom or autoEase")
		} else if first < 0 {
			p.failf("a tangent's width may not be negative")
		}
		p.expectNumber()
	}
	p.mark(')')
}
