package usda

import "bytes"

// Arrays of numbers are checked a block of 64 bytes at a time. Each class of byte becomes a mask with one bit a byte;
// a shift then asks what precedes every byte at once, and an addition carries a bit to the end of a run.
//
// This only recognises the plain way of writing an array, as exporters do. It gives no verdict: at anything else,
// right or wrong, it hands back to the parser.
const (
	blockBytes = 64
	bulkBlocks = 64 // classified at a time, at most
	bulkPause  = 16 // elements that the parser reads before it tries again where this got nowhere
)

// skipPlainElements consumes whole elements with their commas, and reports whether there were any.
func (p *parser) skipPlainElements(t valueType) bool {
	checker := newArrayChecker(t)
	p.bulk[0] = classes{blank: 1 << 63}
	start, end, hasLines := p.pos, p.pos, false
	// Most arrays are short, so the batches start small.
	for offset, batch := start, 1; len(p.buf)-offset >= blockBytes; batch = min(4*batch, bulkBlocks) {
		count := min(batch, (len(p.buf)-offset)/blockBytes)
		blocks := p.bulk[:1+count]
		hasLines = classify(p.buf[offset:offset+count*blockBytes], blocks[1:]) || hasLines
		plain := checker.plainBytes(blocks)
		if size := checker.wholeElements(blocks, plain); size > 0 {
			end = offset + size
		}
		if plain < count*blockBytes {
			break
		}
		offset, p.bulk[0] = offset+plain, blocks[count]
	}
	if hasLines {
		countBareReturns(p.buf[start:end])
		p.pos = end
	} else {
		p.skipWithinLine(end - start)
	}
	return end > start
}

// countBareReturns is countBareReturn for all of text, which does not end in a CR.
func countBareReturns(text []byte) {
	for i := bytes.IndexByte(text, '\r'); i >= 0; i = bytes.IndexByte(text, '\r') {
		if text[i+1] != '\n' {
			text[i] = '\n'
		}
		text = text[i+1:]
	}
}
