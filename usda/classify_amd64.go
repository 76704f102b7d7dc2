//go:build !purego

package usda

import "golang.org/x/sys/cpu"

// classify fills blocks, of which there is at least one, from text, which has blockBytes for each.
func classify(text []byte, blocks []classes) {
	if cpu.X86.HasAVX2 {
		classifyAVX2(&text[:len(blocks)*blockBytes][0], &blocks[0], len(blocks), &classOf)
	} else {
		classifyPortably(text, blocks)
	}
}

//go:noescape
func classifyAVX2(text *byte, blocks *classes, count int, table *[256]byte)
