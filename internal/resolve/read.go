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

// distinct keeps the first use of each path, since a layer may name one texture thousands of times.
func distinct(refs []asset.Ref) []use {
	const few = 8 // are quicker to compare than to index
	same := func(a, b *asset.Ref) bool {
		return a.Path == b.Path && a.Kind == b.Kind && a.Target == b.Target && (a.Clip == b.Clip || a.Clip != nil && b.Clip != nil && *a.Clip == *b.Clip)
	}
	uses := make([]use, 0, min(len(refs), few))
	var latest map[string]int32 // by file path, the last use that has it
	var earlier []int32         // for each use, the one before it with that path
	if len(refs) > few {
		latest = map[string]int32{}
	}
	for i := range refs {
		ref, at := &refs[i], -1
		if latest == nil {
			at = slices.IndexFunc(uses, func(u use) bool { return same(u.ref, ref) })
		} else {
			// The chain is cut short, since one more use of a path costs less than a search without end.
			last := latest[ref.File()]
			for next, steps := last, 0; next > 0 && at < 0 && steps < 4*few; next, steps = earlier[next-1], steps+1 {
				if same(uses[next-1].ref, ref) {
					at = int(next) - 1
				}
			}
			if at < 0 {
				latest[ref.File()], earlier = int32(len(uses))+1, append(earlier, last)
			}
		}
		if at < 0 {
			at, uses = len(uses), append(uses, use{ref: ref, order: int32(i)})
		}
		uses[at].count++
	}
	if 2*len(uses) < len(refs) { // so that the repeats can be freed
		kept := make([]asset.Ref, len(uses))
		for i := range uses {
			kept[i], uses[i].ref = *uses[i].ref, &kept[i]
		}
	}
	return uses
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
		matcher.Named(text, func(file *store.File) { named = append(named, file) })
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
