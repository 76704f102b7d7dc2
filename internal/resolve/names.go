package resolve

import (
	"bytes"
	"path"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/store"
)

// maxNameLength is the longest file name that common file systems take, in bytes.
const maxNameLength = 255

// names indexes a package by the last segment of each path, folded. It is safe for concurrent use.
type names struct {
	files map[string][]*store.File
	// others holds the names of links and folders.
	others      func() map[string]bool
	inBytes     func() *byteIndex
	hasArchives bool // of MDL modules
}

func indexNames(tree *store.Tree) *names {
	n := &names{files: map[string][]*store.File{}}
	for _, file := range tree.Files {
		key := BaseKey(file.Name)
		n.files[key] = append(n.files[key], file)
		n.hasArchives = n.hasArchives || strings.HasSuffix(key, ".mdr")
	}
	n.others = sync.OnceValue(func() map[string]bool {
		others := map[string]bool{}
		for _, name := range tree.Names("") {
			if tree.File(name.Name) == nil {
				others[path.Base(name.Key)] = true
			}
		}
		return others
	})
	n.inBytes = sync.OnceValue(func() *byteIndex { return newByteIndex(n.files) })
	return n
}

// namesIn returns the index of the package's tree, or makes one of a usdz's.
func (g *Graph) namesIn(tree *store.Tree) *names {
	if tree == g.tree {
		return g.names
	}
	return indexNames(tree)
}

// BaseKey returns the folded last segment of a path with either kind of slash.
func BaseKey(name string) string {
	name = name[strings.LastIndexByte(name, '/')+1:]
	return words.Fold(name[strings.LastIndexByte(name, '\\')+1:])
}

// mayHold reports whether a path could resolve in any folder at all.
func (n *names) mayHold(name string) bool {
	key := BaseKey(name)
	return n.files[key] != nil || strings.ContainsAny(key, "<[#\x00") || key == "" || n.others()[key] ||
		n.hasArchives && strings.HasSuffix(key, ".mdl")
}

// mention reports whether a string ends in the name of a file. Readers ask this of every string, so it is quick.
func (n *names) mention(text []byte) bool {
	dot := bytes.LastIndexByte(text, '.')
	if dot < 0 || len(text)-dot > 16 {
		return false
	}
	start := dot
	for start > 0 && text[start-1] != '/' && text[start-1] != '\\' && len(text)-start <= maxNameLength {
		start--
	}
	var buffer [maxNameLength + 17]byte
	name := append(buffer[:0], text[start:]...)
	for i, c := range name {
		if c >= utf8.RuneSelf {
			return n.files[words.Fold(string(text[start:]))] != nil
		}
		name[i] = lower(c)
	}
	return n.files[string(name)] != nil
}

func lower(c byte) byte {
	if c >= 'A' && c <= 'Z' {
		return c + 'a' - 'A'
	}
	return c
}
