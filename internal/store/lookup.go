package store

import (
	"path"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
)

// maxLinkHops is Linux's own bound on links in one path.
const maxLinkHops = 40

// Link is a symbolic link.
type Link struct {
	Name string
	// Target is as stored, with slashes.
	Target string
	State  LinkState
	// inside is what an absolute Target is called in the tree, if it lies there.
	inside string
}

// LinkState says where a link leads.
type LinkState int

// The states of a Link.
const (
	Inside LinkState = iota
	Dangles
	Loops
	Leaves
)

// Absolute reports whether the link's target starts at the top of a file system.
func (l *Link) Absolute() bool { return isRooted(l.Target) }

func isRooted(name string) bool {
	return strings.HasPrefix(name, "/") || len(name) > 2 && name[1:3] == ":/"
}

// Match is what a name leads to.
type Match struct {
	// Name is the name looked up, in the tree's own spelling. It may run through links.
	Name string
	// File is set for a file, Folder for a folder. With neither, the last of Via is broken.
	File   *File
	Folder string
	// Via lists the links on the way.
	Via []*Link

	state LinkState
}

// Find looks up a clean relative name exactly, through any links.
func (t *Tree) Find(name string) (Match, bool) {
	t.note(name)
	if f := t.File(name); f != nil {
		return Match{Name: name, File: f}, true
	}
	if t.folders[name] {
		return Match{Name: name, Folder: name}, true
	}
	if len(t.links) == 0 {
		return Match{}, false
	}
	m := t.follow(name)
	throughBroken := len(m.Via) > 0 && m.Via[0].State != Inside
	return m, m.state == Inside || throughBroken
}

// FindFolded looks a name up as Windows or macOS would, whatever its case and Unicode form.
func (t *Tree) FindFolded(name string) []Match {
	var matches []Match
	key := words.Fold(name)
	for _, candidate := range t.Names(key) {
		if candidate.Key != key {
			break
		}
		if m, ok := t.Find(candidate.Name); ok {
			matches = append(matches, m)
		}
	}
	if len(matches) > 0 || len(t.links) == 0 || !strings.Contains(name, "/") {
		return matches
	}
	// The folder may be a link, whose files are indexed under their real names.
	for _, folder := range t.FindFolded(path.Dir(name)) {
		if folder.Folder == "" || len(folder.Via) == 0 {
			continue
		}
		for _, m := range t.Names(words.Fold(path.Join(folder.Folder, path.Base(name)))) {
			if base := path.Base(m.Name); path.Dir(m.Name) == folder.Folder && words.Fold(base) == path.Base(key) {
				if m, ok := t.Find(path.Join(folder.Name, base)); ok {
					return append(matches, m)
				}
			}
		}
	}
	return nil
}

// follow walks a name one segment at a time, as the system would.
func (t *Tree) follow(name string) Match {
	m := Match{Name: name}
	at, rest := ".", strings.Split(name, "/")
	for len(rest) > 0 {
		next := path.Join(at, rest[0])
		rest = rest[1:]
		t.note(next)
		link := t.links[next]
		switch {
		case next == "..":
			m.state = Leaves
		case link != nil && len(m.Via) == maxLinkHops:
			m.state = Loops
		case link != nil:
			m.Via = append(m.Via, link)
			target := link.Target
			if link.Absolute() {
				if at, target = ".", link.inside; target == "" {
					m.state = Leaves
				}
			}
			rest = append(strings.Split(target, "/"), rest...)
		case t.folders[next]:
			at = next
		case t.File(next) != nil && len(rest) == 0:
			m.File = t.File(next)
			return m
		default:
			m.state = Dangles
		}
		if m.state != Inside {
			return m
		}
	}
	m.Folder = at
	return m
}
