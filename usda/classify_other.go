//go:build !amd64 || purego

package usda

func classify(text []byte, blocks []classes) bool { return classifyPortably(text, blocks) }
