package resolve

import (
	"slices"
	"strings"
	"unique"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

// includer is what an included file takes from those above it. Equal ones compare equal, so it can be in a key.
type includer struct {
	handle unique.Handle[inherited]
}

type inherited struct {
	prefix string
	// folders holds the includers' folders, nearest first, each followed by a NUL.
	folders string
}

func (i includer) isSet() bool { return i != includer{} }

func (i includer) prefix() string {
	if !i.isSet() {
		return ""
	}
	return i.handle.Value().prefix
}

func (i includer) folders() []string {
	if !i.isSet() {
		return nil
	}
	folders := strings.Split(i.handle.Value().folders, "\x00")
	return folders[:len(folders)-1]
}

// includerOf returns what from hands to a file that it includes in folder.
func includerOf(from *node, folder string) includer {
	handed := inherited{prefix: from.content.Prefix}
	seen := []string{folder}
	for _, above := range append([]string{from.folder}, from.includer.folders()...) {
		if !slices.Contains(seen, above) {
			seen, handed.folders = append(seen, above), handed.folders+above+"\x00"
		}
	}
	return includer{unique.Make(handed)}
}

// includeCycles reports the documents that include themselves, in formats whose library refuses to load those.
func includeCycles(edges []Edge) (faults []*Fault) {
	includes := map[*store.File][]Edge{}
	var including []*store.File
	for _, edge := range edges {
		if !edge.Maybe && format.SearchFor(edge.Ref.Kind).RefusesCycles {
			includes[edge.From], including = append(includes[edge.From], edge), append(including, edge.From)
		}
	}
	open := map[*store.File]bool{}
	var descend func(file *store.File)
	descend = func(file *store.File) {
		open[file] = true
		for _, edge := range includes[file] {
			if isOpen, seen := open[edge.To]; isOpen {
				err := &asset.Error{Line: edge.Ref.Line, Column: edge.Ref.Column, Message: "including " + edge.Ref.Path + " makes a cycle"}
				faults = append(faults, &Fault{Kind: Unreadable, File: file, Detail: &Detail{Err: err}})
			} else if !seen {
				descend(edge.To)
			}
		}
		open[file] = false
	}
	for _, file := range including {
		if _, seen := open[file]; !seen {
			descend(file)
		}
	}
	return faults
}
