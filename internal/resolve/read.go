package resolve

import (
	"context"
	"path"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve/expr"
	"github.com/usdreach/usdreach/internal/store"
)

// NameInFile is the kind of the edge from a file without a reader to one whose name occurs in it.
const NameInFile asset.Kind = "name-in-file"

// read fills a node. It runs on a worker, and changes nothing else.
func (g *Resolver) read(ctx context.Context, n *node) {
	switch {
	case n.blind:
	case n.container:
		n.openArchive()
	case n.format.Readable():
		g.readContent(ctx, n)
	case n.file.IsPointer():
		n.failAsPointer()
	default:
		g.readOpaque(ctx, n)
	}
}

func (g *Resolver) readContent(ctx context.Context, n *node) {
	opts := format.Options{Options: asset.Options{Mention: g.segments.mentions(), Prims: format.FirstPrims}, Prefix: n.includer.prefix()}
	var err error
	n.content, err = format.Read(ctx, &g.pool.Meter, n.file, n.format, opts)
	if n.content.Actual != "" {
		n.report(Mismatch, &Detail{Actual: n.content.Actual})
	}
	switch {
	case err != nil:
		n.fail(err)
	case n.content.Pointer:
		n.failAsPointer()
	case n.content.Archive:
		n.openArchive()
		n.linkRootLayer()
	case n.content.Encoding != "":
		n.report(Misencoded, &Detail{Actual: n.content.Encoding})
	}
	g.linkAll(n, n.takeClipSets(n.content.Refs))
	n.content.Refs = nil
	for i, ref := range n.content.Implied {
		if m, ok := n.file.Tree.Find(path.Join(n.folder, ref.File())); ok && m.File != nil {
			to := target{route: route{file: m.File, name: m.Name, format: format.Of(m.Name)}}
			n.links = append(n.links, link{use{ref: &n.content.Implied[i], count: 1}, outcome{targets: []target{to}}})
		}
	}
}

func (g *Resolver) linkAll(n *node, refs []asset.Ref) {
	uses := distinct(refs)
	n.links = slices.Grow(n.links, len(uses))
	var targets []target // one allocation serves all plain paths
	for i, u := range uses {
		r := n.request(u)
		if to, ok := g.findPlain(&r); ok {
			if targets == nil {
				targets = make([]target, 0, len(uses)-i)
			}
			targets = append(targets, to)
			n.links = append(n.links, link{u, outcome{targets: targets[len(targets)-1 : len(targets) : len(targets)]}})
			continue
		}
		if r.rules.InLayer && expr.IsExpression(u.ref.Path) {
			n.defers().scoped = append(n.defers().scoped, &uses[i])
			continue
		}
		switch result, wants := g.resolvePaths(r, nil); wants {
		case nothing:
			n.links = append(n.links, link{u, result})
		case rootFolder:
			n.defers().bare = append(n.defers().bare, &uses[i])
		case turn:
			n.defers().scoped = append(n.defers().scoped, &uses[i])
		}
	}
}

// readOpaque doubts every file whose name occurs in the bytes of a file that has no reader.
func (g *Resolver) readOpaque(ctx context.Context, n *node) {
	if !n.file.Special() {
		n.report(NotInspected, nil)
	}
	index := g.Names(n.file.Tree)
	found, err := index.Search(ctx, &g.pool.Meter, n.file)
	if err != nil {
		n.fail(err)
	}
	var named []*store.File
	matcher := index.NewMatcher()
	for _, text := range found.Texts() {
		matcher.Named(n.file.Name, text, func(file *store.File) { named = append(named, file) })
	}
	if found.Cut() {
		named = slices.Clone(n.file.Tree.Files)
	}
	slices.SortFunc(named, func(a, b *store.File) int { return a.Index - b.Index })
	for _, file := range slices.Compact(named) {
		if file != n.file {
			ref := &asset.Ref{Kind: NameInFile, Path: path.Base(file.Name)}
			n.links = append(n.links, link{use{ref: ref, count: 1}, outcome{targets: []target{{route: routeTo(file), doubt: NameInBytes}}}})
		}
	}
}
