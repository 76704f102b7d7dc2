//go:build !purego

package usda

import "golang.org/x/sys/cpu"

// classify is classifyPortably for at least one block, and faster.
func classify(text []byte, blocks []classes) (mayHaveLines bool) {
	if !cpu.X86.HasAVX2 {
		return classifyPortably(text, blocks)
	}
	return classifyAVX2(&text[:len(blocks)*blockBytes][0], &blocks[0], len(blocks), &classOf)
}

//go:noescape
func classifyAVX2(text *byte, blocks *classes, count int, table *[256]byte) (hasControls bool)
