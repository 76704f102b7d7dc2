package resolve

import (
	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// reportIncludeCycles reports MaterialX documents that include themselves, which the library refuses to load.
func (w *walker) reportIncludeCycles() {
	includes := map[*store.File][]Edge{}
	for _, edge := range w.Edges {
		if edge.Ref.Kind == asset.MaterialXInclude && !edge.Maybe {
			includes[edge.From] = append(includes[edge.From], edge)
		}
	}
	open := map[*store.File]bool{}
	var descend func(file *store.File)
	descend = func(file *store.File) {
		open[file] = true
		for _, edge := range includes[file] {
			if isOpen, seen := open[edge.To]; isOpen {
				err := &asset.Error{Line: edge.Ref.Line, Column: edge.Ref.Column, Message: "including " + edge.Ref.Path + " makes a cycle"}
				w.report(rule.Unreadable(file.Path, err))
			} else if !seen {
				descend(edge.To)
			}
		}
		open[file] = false
	}
	for _, edge := range w.Edges {
		if _, seen := open[edge.From]; !seen && includes[edge.From] != nil {
			descend(edge.From)
		}
	}
}
