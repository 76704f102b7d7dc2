package usda

// declaration is the start of an attribute's statement, up to the end of its name: uniform token info:id.
type declaration struct {
	t       valueType
	uniform bool
	// property is the key of the name, and spelling that of the type and variability.
	property, spelling key
}

// forecast foresees declarations. Prims of one type list the same attributes in the same order, so the one that
// followed a declaration last time most likely does again, and one comparison then stands for scanning it.
type forecast struct {
	known [256]repeat
	last  uint8
}

type repeat struct {
	declaration
	text            [64]byte
	size, nameStart uint8
	next            uint8
}

// foreseen consumes the declaration that comes next and puts its name in the site, if it is the one expected.
func (p *parser) foreseen() *declaration {
	slot := p.forecast.known[p.forecast.last].next
	r, ahead := &p.forecast.known[slot], p.ahead()
	size := int(r.size)
	if size == 0 || len(ahead) <= size || string(ahead[:size]) != string(r.text[:size]) || !endsName[ahead[size]] {
		return nil
	}
	p.forecast.last = slot
	p.site = append(p.site, '.')
	p.extendSite(r.text[r.nameStart:size])
	p.declareAttribute(&r.declaration, r.text[r.nameStart:size], int(r.nameStart))
	p.skip(size)
	return &r.declaration
}

var endsName = [256]bool{' ': true, '.': true, '\n': true, '\r': true}

// remember notes a declaration that began at an offset in the text, and whose name the scanner has just passed.
func (p *parser) remember(d *declaration, start int64, nameSize int) {
	size, slot := int(p.slid+int64(p.pos)-start), uint8(d.property.with(d.spelling))
	r := &p.forecast.known[slot]
	if size > min(p.pos, len(r.text)) || !p.ok() {
		return
	}
	// Comments and characters beyond ASCII have effects of their own, on positions and on the encoding.
	text := p.buf[p.pos-size : p.pos]
	for _, c := range text {
		if !isPlainByte[c] || c == '/' {
			return
		}
	}
	r.declaration, r.size, r.nameStart = *d, uint8(copy(r.text[:], text)), uint8(size-nameSize)
	p.forecast.known[p.forecast.last].next, p.forecast.last = slot, slot
}
