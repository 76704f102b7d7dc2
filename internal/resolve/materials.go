package resolve

import (
	"path"
	"slices"
	"strings"
	"unique"

	"github.com/usdreach/usdreach/internal/format/obj"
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
	handed := inherited{prefix: from.prefix}
	seen := []string{folder}
	for _, above := range append([]string{from.folder()}, from.includer.folders()...) {
		if !slices.Contains(seen, above) {
			seen, handed.folders = append(seen, above), handed.folders+above+"\x00"
		}
	}
	if handed == (inherited{}) {
		return includer{}
	}
	return includer{unique.Make(handed)}
}

// addSearchRoots applies MDL's rules. A package has no configured search roots, so these stand in: its top,
// the module's own folder and the root layer's folder.
func (s *search) addSearchRoots() {
	own, top := s.places[0], place{s.from.file.Tree, "."}
	switch {
	case strings.HasPrefix(s.path, "/"):
		s.places, s.besideRoot = []place{top, own}, true
	case !isAnchored(s.path) && s.from.weakIsAbsolute:
		s.places, s.besideRoot = []place{own, top}, true
	}
}

// moduleArchive finds a.b.mdr, which supplies the module a/b.mdl and all below a/b.
func moduleArchive(in place, module string) []hit {
	name := ""
	for part := range strings.SplitSeq(strings.TrimSuffix(strings.TrimPrefix(module, "/"), ".mdl"), "/") {
		name += part + "."
		if m, ok := in.tree.Find(path.Join(in.folder, name+"mdr")); ok && m.File != nil {
			return []hit{{Match: m, tree: in.tree}}
		}
	}
	return nil
}

// resolveLibraries takes what follows mtllib as one name if that exists, and otherwise as several.
// A loader needs only the first that it finds, so the statement is at fault only when it has none.
func (g *Graph) resolveLibraries(r request) outcome {
	whole, _ := g.resolvePath(r, nil)
	names := obj.SplitLibraries(r.written)
	if len(whole.targets) > 0 || len(names) == 1 && names[0] == r.written {
		return whole
	}
	var all outcome
	for _, name := range names {
		r.shown, r.written = name, name
		one, _ := g.resolvePath(r, nil)
		if len(one.targets) > 0 {
			all.merge(one)
		}
	}
	if len(all.targets) == 0 {
		return whole
	}
	return all
}

func (o *outcome) merge(other outcome) {
	o.targets = append(o.targets, other.targets...)
	if other.remarks != nil {
		o.remark().faults = append(o.remark().faults, other.faults...)
		o.via, o.blind = append(o.via, other.via...), o.blind || other.blind
	}
}
