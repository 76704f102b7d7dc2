package resolve

import (
	"context"
	"fmt"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// read fills a node. It runs on a worker, and changes nothing else.
func (g *Graph) read(ctx context.Context, n *node) {
	switch {
	case n.container:
		n.body = &body{}
		n.openArchive()
	case n.format.Readable():
		g.readContent(ctx, n)
	case n.file.Special():
		n.body = &body{faults: []rule.Finding{rule.Unreadable(n.file.Path, store.ErrSpecial)}, blind: n.format != format.Leaf}
	case n.file.IsPointer():
		n.body = &body{faults: []rule.Finding{rule.Pointer(n.file.Path)}, blind: n.format != format.Leaf}
	case n.format == format.Opaque:
		g.readOpaque(ctx, n)
	}
}

func (g *Graph) readContent(ctx context.Context, n *node) {
	opts := format.Options{Options: asset.Options{Mention: g.names.mention}, Prefix: n.includer.prefix()}
	content, err := format.Read(ctx, &g.pool.Meter, n.file, n.format, opts)
	n.body = &body{
		variables: content.Variables, mentions: content.Mentions,
		prefix: content.Prefix, weakIsAbsolute: content.WeakIsAbsolute,
	}
	if content.Actual != "" {
		n.faults = append(n.faults, formatMismatch(n.file, content.Actual))
	}
	switch {
	case err != nil:
		n.fail(rule.Unreadable(n.file.Path, err))
	case content.Pointer:
		n.fail(rule.Pointer(n.file.Path))
	case content.Archive:
		n.openArchive()
		n.linkRootLayer()
	case content.Encoding != "" && n.format == format.USD:
		n.faults = append(n.faults, rule.Misencoded(n.file.Path, content.Encoding, "which OpenUSD refuses"))
	case content.Encoding != "":
		n.faults = append(n.faults, rule.Misencoded(n.file.Path, content.Encoding, "which its format does not allow"))
	}
	uses := distinct(content.Refs)
	n.links = slices.Grow(n.links, len(uses))
	for i, u := range uses {
		if result, ok := g.resolve(n, &uses[i].ref, nil); ok {
			n.links = append(n.links, link{u, result})
		} else {
			n.scoped = append(n.scoped, u)
		}
	}
}

func (n *node) fail(f rule.Finding) {
	n.faults, n.blind = append(n.faults, f), true
}

// distinct keeps the first use of each path, since a layer may name one texture thousands of times.
func distinct(refs []asset.Ref) []use {
	type key struct {
		kind         asset.Kind
		path, target string
		clip         asset.ClipRange
	}
	type tally struct{ first, count int }
	var tallies []tally
	index := map[key]int{}
	for at := range refs {
		k := key{kind: refs[at].Kind, path: refs[at].Path, target: refs[at].Target}
		if refs[at].Clip != nil {
			k.clip = *refs[at].Clip
		}
		i, seen := index[k]
		if !seen {
			i, index[k], tallies = len(tallies), len(tallies), append(tallies, tally{first: at})
		}
		tallies[i].count++
	}
	uses := make([]use, len(tallies))
	for i, t := range tallies {
		uses[i] = use{refs[t.first], t.count}
	}
	return uses
}

func formatMismatch(file *store.File, actual string) rule.Finding {
	better := ".usd, which suits both text and crates"
	if actual == format.UsdzForm {
		better = ".usdz"
	}
	return rule.Finding{
		Rule: rule.FormatMismatch, File: file.Path,
		Message: fmt.Sprintf("is %s, which OpenUSD refuses under the extension .%s", actual, format.Extension(file.Name)),
		Hint:    "Rename it, and the paths to it, to " + better + ".",
	}
}
