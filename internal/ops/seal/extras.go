package seal

import (
	"slices"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/write"
)

// keptFiles returns the files that passed the audit only because they are kept, or were listed before.
func keptFiles(result *audit.Result) (names []string) {
	for _, file := range result.Files {
		if (file.Kept || file.Extra) && file.Tree.Archive == nil {
			names = append(names, file.Name)
		}
	}
	return names
}

// linkTargets returns the files that followed links lead to. A zip holds each link as a file, so that perhaps
// nothing in it names these.
func linkTargets(result *audit.Result) (names []string) {
	targets := map[string]bool{}
	for _, file := range result.Files {
		if file.Original != nil && (file.Status == audit.Root || file.Status == audit.Reachable) {
			targets[file.Original.Path] = true
		}
	}
	for _, file := range result.Files {
		if targets[file.Path] && file.Status == audit.Reachable {
			names = append(names, file.Name)
		}
	}
	return names
}

// extrasFile returns the list of some extras. An old one that is sound and says the same is kept.
func extrasFile(old *simready.Extras, files []string) write.Manifest {
	var m *manifest.Manifest
	if old != nil {
		if m = old.Manifest; len(old.Findings) == 0 && len(old.Files) == len(m.Root.Get("files").Items()) && sameEntries(old.Files, files) {
			return kept(m)
		}
	}
	const description = "Files that this package ships on purpose, although none of its roots needs them"
	return stored(simready.ExtrasPath, m, base(m, description).Set("files", sortedList(files)))
}

func sortedList(names []string) *jsondoc.Value {
	items := make([]*jsondoc.Value, len(names))
	for i, name := range slices.Sorted(slices.Values(names)) {
		items[i] = jsondoc.NewString(name)
	}
	return jsondoc.NewArray(items...)
}

// without returns the names that are not among some others.
func without(names, others []string) []string {
	others = slices.Sorted(slices.Values(others))
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		_, found := slices.BinarySearch(others, name)
		return found
	})
}
