package audit

import (
	"path"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve/names"
	"github.com/usdreach/usdreach/internal/store"
)

// copies holds the unreachable files that programs find by another file's name, with no path to them.
type copies map[kinship][]*store.File

// kinship is a relation, and the folded name that the other file has in it.
type kinship struct {
	relation
	name string
}

type relation uint8

const (
	rendererCopy relation = iota // its name starts with a picture's stem
	copySource                   // a renderer's copy is named after its stem
	sidecar                      // it has a file's whole path, or that path's stem, and an extension
	laterTile                    // it has the path of tile 1001, with another number
)

func findCopies(s *sorter) copies {
	c := copies{}
	add := func(r relation, name string, file *File) {
		c[kinship{r, name}] = append(c[kinship{r, name}], file.File)
	}
	s.eachUndecided(func(file *File) {
		key, full := names.Key(file.Name), words.Fold(file.Path)
		switch {
		case isSystemLitter(file.Name):
		case format.IsRendererCopy(key):
			for end := 1; end <= len(stem(key)); end++ {
				add(rendererCopy, key[:end], file)
			}
		case format.IsPicture(key):
			add(copySource, stem(key), file)
		case isSidecar(key):
			add(sidecar, stem(full), file)
		}
		if number := tileNumber(full); number != "" && !isSystemLitter(file.Name) {
			add(laterTile, asFirstTile(full, number), file)
		}
	})
	return c
}

// isSidecar recognises an OBJ's default materials, a shader's source and object, and what editors and signers keep
// beside a file.
func isSidecar(name string) bool {
	switch format.Extension(name) {
	case "mtl", "osl", "oso", "meta", "import", "xmp", "license", "sig", "asc":
		return true
	}
	return false
}

// tileNumber returns the four digits from 1001 to 1999 that a picture's stem ends in, or "".
func tileNumber(name string) string {
	short := stem(name)
	if digits := short[len(strings.TrimRight(short, "0123456789")):]; len(digits) == 4 && digits[0] == '1' && format.IsPicture(name) {
		return digits
	}
	return ""
}

func asFirstTile(name, number string) string {
	return strings.TrimSuffix(stem(name), number) + "1001" + path.Ext(name)
}

// speakFor gives a caution to the kin of a file that stays.
func (c copies) speakFor(a *advocate, file *store.File) {
	if len(c) == 0 {
		return
	}
	speak := func(r relation, name string, caution Caution, before, after string) {
		for _, kin := range c[kinship{r, name}] {
			a.speak(kin, caution, func() string { return before + file.Path + after })
		}
		delete(c, kinship{r, name})
	}
	key, full := names.Key(file.Name), words.Fold(file.Path)
	if format.IsPicture(key) {
		speak(rendererCopy, stem(key), Derived, "it looks like a renderer's copy of ", "")
	}
	for end := 1; format.IsRendererCopy(key) && end <= len(stem(key)); end++ {
		if key[end] == '.' || key[end] == '_' {
			speak(copySource, key[:end], Derived, "a renderer may make ", " from it")
		}
	}
	speak(sidecar, full, Derived, "programs look for it beside ", "")
	if !format.IsPicture(key) && format.Of(key) != format.USD {
		speak(sidecar, stem(full), Derived, "programs look for it beside ", "")
	}
	if tileNumber(full) == "1001" {
		speak(laterTile, full, Named, "some programs take the path to ", " for all its tiles")
	}
}
