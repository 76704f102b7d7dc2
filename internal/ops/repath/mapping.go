// Package repath holds what fix and collect both do to paths, whatever file holds them: replace a prefix, change the
// folder in an expression, and keep a deleted arc in step with the one that it deletes.
package repath

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/resolve"
)

// Mapping replaces prefixes of paths. The longest comes first.
type Mapping []prefix

type prefix struct{ old, new string }

// NewMapping takes new prefixes by their old ones. Its error is a *usage.Error.
func NewMapping(prefixes map[string]string) (m Mapping, err error) {
	for _, old := range slices.Sorted(maps.Keys(prefixes)) {
		if old == "" {
			return nil, usage.Errorf("--map needs a prefix before its =")
		}
		m = append(m, prefix{strings.TrimPrefix(Slashed(old), "./"), Slashed(prefixes[old])})
	}
	slices.SortStableFunc(m, func(a, b prefix) int { return cmp.Compare(len(b.old), len(a.old)) })
	return m, nil
}

// Apply returns what a path in a file in folder becomes. A relative new prefix starts at the folder top.
func (m Mapping) Apply(written, folder, top string) (mapped string, ok bool) {
	if len(m) == 0 {
		return written, false
	}
	plain := strings.TrimPrefix(Slashed(written), "./")
	for _, p := range m {
		rest, fits := cutFolders(plain, p.old)
		if !fits {
			continue
		}
		if IsForeign(p.new) {
			if _, isDone := cutFolders(plain, p.new); isDone && len(p.new) > len(p.old) {
				break
			}
			return strings.TrimSuffix(p.new, "/") + strings.TrimSuffix("/"+rest, "/"), true
		}
		// With tex=tex/new, a path that is mapped already must not be again.
		if _, isDone := cutFolders(path.Join(folder, plain), path.Join(top, p.new)); isDone && !IsForeign(plain) &&
			strings.HasPrefix(path.Clean(p.new), strings.TrimSuffix(p.old, "/")+"/") {
			break
		}
		return resolve.Relative(folder, path.Join(top, p.new, rest)), true
	}
	return written, false
}

// cutFolders removes a prefix that ends between two segments. After a drive's letter, case does not count.
func cutFolders(name, prefix string) (rest string, ok bool) {
	if len(name) < len(prefix) || name[:len(prefix)] != prefix && (!HasDrive(prefix) || !strings.EqualFold(name[:len(prefix)], prefix)) {
		return "", false
	}
	rest = name[len(prefix):]
	return strings.TrimLeft(rest, "/"), rest == "" || rest[0] == '/' || strings.HasSuffix(prefix, "/") || strings.HasSuffix(prefix, ":")
}

// Slashed returns a path with slashes for its backslashes.
func Slashed(name string) string { return strings.ReplaceAll(name, `\`, "/") }

// HasDrive reports whether a path starts as on Windows, with C: or the like.
func HasDrive(name string) bool { return len(resolve.Scheme(name)) == 1 }

// IsForeign reports whether a path with slashes is absolute or a URL.
func IsForeign(name string) bool { return strings.HasPrefix(name, "/") || resolve.Scheme(name) != "" }

// IsAnchored reports whether a path with slashes starts at its own file's folder.
func IsAnchored(name string) bool {
	return strings.HasPrefix(name, "./") || strings.HasPrefix(name, "../")
}

// CutArguments parts a layer's path from the arguments for its file format, which keep their introduction.
func CutArguments(written string) (name, arguments string) {
	if at := strings.Index(written, ":SDF_FORMAT_ARGS:"); at >= 0 {
		return written[:at], written[at:]
	}
	return written, ""
}

// Cancellable reports whether a stronger layer can delete a path of this kind.
func Cancellable(kind asset.Kind) bool { return kind == asset.Reference || kind == asset.Payload }
