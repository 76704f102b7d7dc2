package resolve

import (
	"math"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/resolve/expr"
	"github.com/usdreach/usdreach/internal/store"
)

// Clips is a clip set, composed field by field over a layer stack. Its spans mean nothing.
type Clips struct {
	asset.ClipSet
	// File gives the clips or, where no layer does, is the strongest that has the set. Line and Column are in it.
	File *store.File
	// Files holds the clips that a stage certainly loads.
	Files []*store.File
	// Unread is set when a layer of the stack is missing or could not be read.
	Unread bool

	// The strongest layers that give clips, a list of them, a template and a manifest.
	anchor, list, template, manifest *node
}

// clipSet is a clip set as one layer authors it, with its paths.
type clipSet struct {
	*asset.ClipSet
	list, template, manifest []*use
}

// takeClipSets sets aside the paths of a layer's clip sets, and returns the others.
func (n *node) takeClipSets(refs []asset.Ref) []asset.Ref {
	if len(n.content.Clips) == 0 {
		return refs
	}
	type key struct {
		kind asset.Kind
		path string
	}
	uses, taken := map[key]*use{}, make([]bool, len(refs))
	take := func(span asset.Span) (own []*use) {
		for i := span.From; i < span.To; i++ {
			k := key{refs[i].Kind, refs[i].Path}
			if uses[k] == nil {
				uses[k] = &use{ref: &refs[i], order: int32(i)}
			}
			uses[k].count++
			own, taken[i] = append(own, uses[k]), true
		}
		return own
	}
	for i := range n.content.Clips {
		set := &n.content.Clips[i]
		n.defers().clips = append(n.defers().clips, clipSet{set, take(set.AssetPaths), take(set.Template), take(set.Manifest)})
	}
	var others []asset.Ref
	for i, ref := range refs {
		if !taken[i] {
			others = append(others, ref)
		}
	}
	return others
}

// stack is a layer and its sublayers, as they are reached in one scope.
type stack struct {
	head *node
	in   scope
	// sets holds the stack's clip sets by prim and name, once they are composed.
	sets map[[2]string]*Clips
}

// layers lists a stack, the strongest first.
func (w *walker) layers(s *stack) (layers []*node, unread bool) {
	seen := map[*node]bool{}
	for pending := []*node{s.head}; len(pending) > 0; {
		n := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; n == nil || seen[n] {
			continue
		}
		seen[n], layers, unread = true, append(layers, n), unread || n.blind
		below := slices.DeleteFunc(slices.Clone(n.links), func(l link) bool { return l.ref.Kind != asset.Sublayer && l.ref.Kind != ArchiveRoot })
		if n.deferred != nil {
			for _, u := range slices.Concat(n.bare, n.scoped) {
				if u.ref.Kind == asset.Sublayer {
					below = append(below, link{*u, w.resolve(n.request(*u), &s.in)})
				}
			}
		}
		slices.SortFunc(below, func(a, b link) int { return byOrder(&b.use, &a.use) })
		for _, l := range below {
			unread = unread || len(l.targets) == 0 && l.remarks != nil
			for _, t := range l.targets {
				if t.doubt == Certain && !t.container {
					pending = append(pending, w.node(t.route))
				}
			}
		}
	}
	return layers, unread
}

func (w *walker) compose(s *stack) {
	s.sets = map[[2]string]*Clips{}
	layers, unread := w.layers(s)
	for _, n := range layers {
		for i := range n.content.Clips {
			weaker := &n.content.Clips[i]
			key := [2]string{weaker.Site, weaker.Name}
			if s.sets[key] == nil {
				s.sets[key] = &Clips{ClipSet: asset.ClipSet{Site: weaker.Site, Name: weaker.Name, Line: weaker.Line, Column: weaker.Column}, File: n.file, Unread: unread}
				if w.certain {
					w.Clips = append(w.Clips, s.sets[key])
				}
			}
			s.sets[key].fillFrom(weaker, n)
		}
	}
}

// fillFrom takes the fields that no stronger layer gave.
func (c *Clips) fillFrom(weaker *asset.ClipSet, n *node) {
	fresh := (weaker.Has | weaker.Mistyped) &^ (c.Has | c.Mistyped)
	c.Has, c.Mistyped = c.Has|weaker.Has&fresh, c.Mistyped|weaker.Mistyped&fresh
	for field, take := range map[asset.ClipField]func(){
		asset.ClipAssetPaths:   func() { c.list, c.Count = n, weaker.Count },
		asset.ClipTemplatePath: func() { c.template = n },
		asset.ClipManifest:     func() { c.manifest = n },
		asset.ClipStart:        func() { c.Start = weaker.Start },
		asset.ClipEnd:          func() { c.End = weaker.End },
		asset.ClipStride:       func() { c.Stride = weaker.Stride },
		asset.ClipOffset:       func() { c.Offset = weaker.Offset },
		asset.ClipPrimPath:     func() { c.PrimPath = weaker.PrimPath },
		asset.ClipActive:       func() { c.Active = weaker.Active },
		asset.ClipTimes:        func() { c.Times = weaker.Times },
	} {
		if fresh&field != 0 {
			take()
		}
	}
	if c.anchor == nil && fresh&(asset.ClipAssetPaths|asset.ClipTemplatePath) != 0 {
		c.anchor, c.File, c.Line, c.Column = n, n.file, weaker.Line, weaker.Column
	}
}

// span returns the template's range, unless a part of it is absent or not finite.
func (c *Clips) span() (asset.ClipRange, bool) {
	const parts = asset.ClipStart | asset.ClipEnd | asset.ClipStride
	if c.Has&parts != parts || !(math.Abs(c.Start)+math.Abs(c.End)+math.Abs(c.Stride) < math.Inf(1)) {
		return asset.ClipRange{}, false
	}
	return asset.ClipRange{Start: c.Start, End: c.End, Stride: c.Stride}, true
}

// clipRequest is a path of a clip set, with all that decides what it names.
type clipRequest struct {
	use    *use
	from   *node
	span   asset.ClipRange
	ranged bool
	doubt  Doubt
	in     scope
}

// followClips resolves the paths of a layer's clip sets. All layers of its stack are read by now.
func (w *walker) followClips(v visit) {
	if v.stack.sets == nil {
		w.compose(v.stack)
	}
	n, sets := v.node, v.stack.sets
	v.stack = nil
	for _, set := range n.clips {
		c := sets[[2]string{set.Site, set.Name}]
		if c == nil { // the layer only might be in the stack
			c = &Clips{}
			c.fillFrom(set.ClipSet, n)
		}
		listed := c.Has&asset.ClipAssetPaths != 0
		for _, u := range set.list {
			if files := w.followClip(v, clipRequest{use: u, from: n}); c.list == n {
				c.Files = append(c.Files, files...)
			}
		}
		for _, u := range set.template {
			r := clipRequest{use: u, from: n}
			if r.span, r.ranged = c.span(); listed || c.template != n {
				r.doubt = OtherFrames // a list, or a stronger template, takes its place
			}
			c.Files = append(c.Files, w.followClip(v, r)...)
		}
		for _, u := range set.manifest {
			r := clipRequest{use: u, from: n}
			if c.manifest == n && c.anchor != nil {
				r.from = c.anchor
			}
			w.followClip(v, r)
		}
	}
}

// followClip returns the files that a path certainly names. Many prims share their clips, so it works each out once.
func (w *walker) followClip(v visit, c clipRequest) []*store.File {
	c.in = v.scope
	if files, known := w.clipFiles[c]; known {
		return files
	}
	r := v.node.request(*c.use)
	if r.from, r.clip, r.doubt = c.from, nil, c.doubt; c.ranged {
		r.clip = &c.span
	}
	isExpression := expr.IsExpression(r.ref.Path)
	if isExpression {
		r.doubt = OtherValues
	}
	result := w.resolve(r, &v.scope)
	if isExpression && c.doubt == Certain {
		r.report(&result, ExpressionInClip, nil)
	}
	w.follow(v, c.use.ref, result, scopedUse)
	var files []*store.File
	for _, t := range result.targets {
		if t.doubt == Certain && !t.container {
			files = append(files, t.file)
		}
	}
	w.clipFiles[c] = files
	return files
}
