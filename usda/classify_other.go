//go:build !amd64 || purego

package usda

func classify(text []byte, blocks []classes) { classifyPortably(text, blocks) }
