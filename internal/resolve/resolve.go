package resolve

import (
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve/expr"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// outcome is what a path resolves to.
type outcome struct {
	targets  []target
	*remarks // nil for most paths
}

type remarks struct {
	// faults lack their position, which is the use's.
	faults []rule.Finding
	via    []*store.Link
	// wanted is the path, with slashes, when it names nothing in the package.
	wanted string
	blind  bool
}

type target struct {
	route
	node *node
	// doubt is set when the path only might name the file.
	doubt Doubt
}

// Doubt is why a file might be needed.
type Doubt uint8

// The doubts.
const (
	Certain      Doubt = iota
	OtherValues        // an expression would name it under other values
	OtherFrames        // a clip template would name it with another range or spelling
	InFolder           // a path names its folder
	NameInBytes        // its name occurs in a file that has no reader
	UnknownToken       // a MaterialX file name is all token
	entryMissing       // not a doubt of any file: a usdz lacks the entry that a path names
)

func (o *outcome) remark() *remarks {
	if o.remarks == nil {
		o.remarks = &remarks{}
	}
	return o.remarks
}

func (o *outcome) report(broken *rule.Rule, message, hint string) {
	o.remark().faults = append(o.remark().faults, rule.Finding{Rule: broken, Message: message, Hint: hint})
}

// request is one path to resolve.
type request struct {
	from *node
	kind asset.Kind
	clip *asset.ClipRange
	// shown is the path for messages; written is the file path that it stands for.
	shown, written string
	// doubt is set for a path that the file does not hold as things stand. Such a path is never at fault.
	doubt Doubt
}

// resolve returns false when the answer depends on a scope and none is given.
func (g *Graph) resolve(from *node, ref *asset.Ref, in *scope) (outcome, bool) {
	r := request{from: from, kind: ref.Kind, clip: ref.Clip, shown: ref.Path, written: ref.File()}
	switch {
	case isUSD(ref.Kind) && expr.IsExpression(ref.Path):
		if in == nil {
			return outcome{}, false
		}
		return g.resolveExpression(r, in), true
	case ref.Kind == asset.OBJLibrary:
		return g.resolveLibraries(r), true
	}
	return g.resolvePath(r, in)
}

func (g *Graph) resolvePath(r request, in *scope) (o outcome, ok bool) {
	if isUSD(r.kind) {
		r.written, _, _ = strings.Cut(r.written, ":SDF_FORMAT_ARGS:")
	}
	slashed := strings.ReplaceAll(r.written, `\`, "/")
	if r.reportForeign(&o, slashed) {
		return o, true
	}
	s := newSearch(r, slashed)
	found := s.run(s.places, exactly)
	if len(found) == 0 && s.besideRoot && (g.tree.Partial() || g.names.mayHold(s.path)) {
		if in == nil {
			return outcome{}, false
		}
		s.places = append(s.places, place{g.tree, in.rootFolder})
		found = s.run(s.places[len(s.places)-1:], exactly)
	}
	if len(found) == 0 {
		found = s.run(s.places, loosely)
	}
	if len(found) == 0 && slashed != r.written {
		// Unpacking a zip from Windows can leave backslashes in the names themselves.
		literal := newSearch(r, r.written)
		found = literal.run(literal.places, exactly)
	}
	// Many layers may name one large folder. Only the walk can tell which is the first, which lists its files.
	if in == nil && r.kind != asset.OBJLibrary && slices.ContainsFunc(found, func(h hit) bool { return h.Folder != "" }) {
		return outcome{}, false
	}
	s.take(&o, found, in)
	if r.doubt == Certain {
		g.judge(s, &o, found)
	}
	return o, true
}

// reportForeign reports a URL or an absolute path. In MDL a leading slash means a search root.
func (r request) reportForeign(o *outcome, slashed string) bool {
	const hint = "Put the file in the package, and write a path that starts with ./ or ../."
	scheme := schemeOf(slashed)
	rooted := strings.HasPrefix(slashed, "/") && (!isMDL(r.kind) || strings.HasPrefix(slashed, "//"))
	switch {
	case rooted, len(scheme) == 1, strings.EqualFold(scheme, "file"):
		o.report(rule.PathAbsolute, r.shown+" is an absolute path, which works only on its author's machine", hint)
	case scheme != "":
		o.report(rule.PathRemote, r.shown+" is a URL, not a file of the package", hint)
	default:
		return false
	}
	o.wanted = slashed
	return true
}

// schemeOf returns a URL's scheme, or a drive's letter.
func schemeOf(name string) string {
	for i, c := range []byte(name) {
		switch {
		case c == ':':
			return name[:i]
		case c|0x20 >= 'a' && c|0x20 <= 'z':
		case i > 0 && (c >= '0' && c <= '9' || c == '+' || c == '-' || c == '.'):
		default:
			return ""
		}
	}
	return ""
}

// take turns what a search found into targets.
func (s *search) take(o *outcome, found []hit, in *scope) {
	for _, h := range found {
		doubt := max(s.doubt, h.doubt)
		if h.doubt == entryMissing {
			doubt = s.doubt
		}
		for _, archive := range h.archives {
			o.targets = append(o.targets, target{route: route{file: archive, name: archive.Name, container: true}, doubt: doubt})
		}
		if len(h.Via) > 0 {
			o.remark().via = append(o.remark().via, h.Via...)
		}
		switch {
		case h.File != nil:
			o.targets = append(o.targets, target{route: s.routeOf(h), doubt: doubt})
			if original := h.File.Original; original != nil {
				o.targets = append(o.targets, target{route: routeAs(original, original.Name, format.Leaf), doubt: doubt})
			}
		case h.Folder != "":
			if in != nil && !in.firstToList(place{h.tree, h.Folder}) {
				continue
			}
			for _, file := range h.tree.Below(h.Folder) {
				o.targets = append(o.targets, target{route: routeTo(file), doubt: InFolder})
			}
		case doubt == Certain && len(h.Via) > 0 && format.Of(h.Name) != format.Leaf:
			// What lies behind a broken link anchors its paths at the link, so it may need any file here.
			o.blind = true
		}
	}
}

func (s *search) routeOf(h hit) route {
	as := format.Of(h.Name)
	switch s.kind {
	case asset.Sublayer, asset.Reference, asset.Payload:
		as = format.OfLayer(h.Name)
	case asset.MaterialXInclude:
		as = format.MaterialX
	case asset.OBJLibrary:
		as = format.MTL
	default:
	}
	r := routeAs(h.File, h.Name, as)
	if s.kind == asset.MaterialXInclude || s.kind == asset.OBJLibrary {
		r.includer = includerOf(s.from, path.Dir(h.Name))
	}
	return r
}

func isUSD(kind asset.Kind) bool {
	return isArc(kind) || kind == asset.Asset || kind == asset.ClipTemplate
}

func isArc(kind asset.Kind) bool {
	return kind == asset.Sublayer || kind == asset.Reference || kind == asset.Payload
}

func isMDL(kind asset.Kind) bool { return kind == asset.MDLImport || kind == asset.MDLResource }

// isAnchored reports whether a path starts at its own file's folder, and is searched for nowhere else.
func isAnchored(name string) bool {
	first, _, _ := strings.Cut(name, "/")
	return first == "." || first == ".."
}
