package report

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// folderCensus counts what lies in a folder and below it.
type folderCensus struct {
	files int
	// inUse is set if any of them is needed, or might be.
	inUse bool
}

func (g *grouping) takeCensus() {
	if g.folders != nil {
		return
	}
	g.folders = map[string]*folderCensus{}
	g.lacksLayer = slices.ContainsFunc(g.pkg.Findings, func(f reach.Finding) bool {
		return f.Fix.Path == "" && has(&f, rule.BreaksPath) && format.Of(f.Target) == format.USD
	})
	for _, file := range g.pkg.Files {
		if file.Archive != "" {
			continue
		}
		for end := strings.LastIndexByte(file.Path, '/'); end > 0; end = strings.LastIndexByte(file.Path[:end], '/') {
			census := g.folders[file.Path[:end]]
			if census == nil {
				census = &folderCensus{}
				g.folders[file.Path[:end]] = census
			}
			census.files++
			census.inUse = census.inUse || file.Status != reach.Unreachable && file.Status != reach.Companion
		}
	}
}

// home is what the files of one entry have in common.
type home struct {
	// name is a usdz, the highest folder around the file that nothing needs, or else the file's own folder.
	name            string
	archive, unused bool
	caution         reach.Caution
}

// fewestNamesakes is how many unused folders of one name it takes to show a habit, such as thumbnails beside each layer.
const fewestNamesakes = 3

// kind is the same for the unused folders of one name.
func (h home) kind() home {
	if h.unused {
		h.name = path.Base(h.name)
	}
	return h
}

func (g *grouping) homeOf(f *reach.Finding) home {
	file := fileOf(g.pkg, f.File)
	if file.Archive != "" {
		return home{name: file.Archive, archive: true, caution: file.Caution}
	}
	for end := range len(f.File) {
		if f.File[end] != '/' {
			continue
		}
		if census := g.folders[f.File[:end]]; census != nil && !census.inUse {
			return home{name: f.File[:end], unused: true, caution: file.Caution}
		}
	}
	return home{name: path.Dir(f.File), caution: file.Caution}
}

// byFolder gives one entry to a folder that nothing needs, and one to many spare files among needed ones.
func (g *grouping) byFolder(findings []*reach.Finding) (entries []entry) {
	g.takeCensus()
	for _, namesakes := range groupBy(groupBy(findings, g.homeOf), func(together []*reach.Finding) home { return g.homeOf(together[0]).kind() }) {
		if at := g.homeOf(namesakes[0][0]); at.unused && len(namesakes) >= fewestNamesakes {
			entries = append(entries, g.namesakesEntry(at.kind(), namesakes))
			continue
		}
		for _, together := range namesakes {
			if at := g.homeOf(together[0]); len(together) >= fewestFolded || at.unused && len(together) > 1 {
				entries = append(entries, g.folderEntry(at, together))
			} else {
				entries = append(entries, g.singly(together)...)
			}
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(b.bytes, a.bytes) })
	return entries
}

func (g *grouping) folderEntry(at home, findings []*reach.Finding) entry {
	e := g.filesEntry(ofFiles, findings)
	place, keepIt := at.name+"/", "--keep"
	if at.unused {
		place = commonFolder(findings, func(f *reach.Finding) string { return f.File })
	}
	switch extension := path.Ext(findings[0].File); {
	case at.archive:
	case at.name != ".":
		e.keep = literalGlob(strings.TrimSuffix(place, "/"))
	case extension != "" && !slices.ContainsFunc(findings, func(f *reach.Finding) bool { return path.Ext(f.File) != extension }):
		e.keep = "*" + literalGlob(extension)
	default:
		keepIt += " FILE for each"
	}
	if e.keep != "" {
		keepIt += " " + words.Quote(e.keep)
	}
	amount := words.Count(len(findings), "file") + " (" + words.Bytes(e.bytes) + ")"
	message, hint := "no root needs "+amount+" of this folder", "Remove these files (the folder's others must stay), or keep them with "+keepIt+"."
	switch {
	case at.archive:
		place, message, hint = at.name, "no root needs "+amount+" of this archive", "Make the usdz again without them."
	case at.unused && g.folders[strings.TrimSuffix(place, "/")].files == len(findings):
		e.form = ofFolder
		message, hint = "no root needs this folder of "+amount, "Remove it, or keep it with "+keepIt+"."
	}
	e.head = g.cautiously(summary(findings, place, message, hint), at.caution, keepIt)
	return e
}

func (g *grouping) namesakesEntry(at home, folders [][]*reach.Finding) entry {
	e := g.filesEntry(ofFolder, slices.Concat(folders...))
	e.keep = "**/" + literalGlob(at.name)
	keepIt := "--keep " + words.Quote(e.keep)
	message := fmt.Sprintf("no root needs %s in %s of this name", tally{len(e.files), e.bytes}, words.Count(len(folders), "folder"))
	e.head = g.cautiously(summary(e.findings, "**/"+at.name+"/", message, "Remove these files, or keep them with "+keepIt+"."), at.caution, keepIt)
	return e
}

// cautiously takes back the advice to remove files that have a caution, and delays it while a layer is missing.
func (g *grouping) cautiously(head *reach.Finding, caution reach.Caution, keepIt string) *reach.Finding {
	if caution != "" {
		said := cautionWords(caution)
		head.Message += ", but " + said.because
		head.Hint = "They stay, and prune keeps them. " + strings.Replace(said.advice, "--keep", keepIt, 1)
	} else if g.lacksLayer {
		head.Hint = "Find the missing layer first, which may need these files. If it does not: " + strings.ToLower(head.Hint[:1]) + head.Hint[1:]
	}
	return head
}

func (g *grouping) companions(findings []*reach.Finding) []entry {
	if len(findings) <= 2 {
		return g.singly(findings)
	}
	e := g.filesEntry(ofCompanion, findings)
	message := fmt.Sprintf("no root needs %s (%s), but they belong with the package", words.Count(len(findings), "file"), words.Bytes(e.bytes))
	e.head = summary(findings, "", message, "They stay in it.")
	return []entry{e}
}

func (g *grouping) filesEntry(form form, findings []*reach.Finding) entry {
	e := entry{form: form, findings: findings, files: make([]reach.File, len(findings))}
	for i, f := range findings {
		e.files[i] = fileOf(g.pkg, f.File)
		e.bytes += e.files[i].Size
	}
	return e
}

// cautionText says why files with a caution stay, and what to do about them.
type cautionText struct{ because, advice string }

func cautionWords(c reach.Caution) cautionText {
	switch c {
	case reach.Meant:
		return cautionText{"broken paths seem to mean them", "Correct those paths first."}
	case reach.Shadowed:
		return cautionText{"another program's search may find them first", "Start those paths with ./ or ../, or keep the files with --keep."}
	case reach.Named:
		return cautionText{"files that stay mention them", "If they belong in the package, say so with --keep."}
	case reach.Derived:
		return cautionText{"programs find them by the names of needed files", "If they belong in the package, say so with --keep."}
	case reach.Expected:
		return cautionText{"only --strict objects to them", "Keep them with --keep, or check without --strict."}
	case reach.Manifest:
		return cautionText{"they describe a package inside this one", "To check each package below a folder, run `usdreach check`."}
	}
	return cautionText{"something that stays could mean them", "If they belong in the package, say so with --keep."}
}

// literalGlob returns a glob that is valid and matches name. A backslash is no escape on Windows.
func literalGlob(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(`*[]{}\`, r) {
			return '?'
		}
		return r
	}, name)
}
