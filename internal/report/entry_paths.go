package report

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// fewestPaths is how many broken paths it takes to show a common cause.
const fewestPaths = 3

// destination is where a broken path leads and, if a file fits it, what must change. The zero value is no cause.
type destination struct {
	from, to string
	change   change
}

type change int

const (
	unexplained change = iota
	noFileFits
	otherFolder
	otherExtension
)

func targetOf(f *reach.Finding) string { return strings.ReplaceAll(f.Target, `\`, "/") }
func fixOf(f *reach.Finding) string    { return f.Fix.Path }

func destinationOf(f *reach.Finding) destination {
	target, fix := targetOf(f), f.Fix.Path
	switch {
	case target == "" || target[0] == '`':
		return destination{}
	case fix == "":
		if start := firstFolder(target); start != "" {
			return destination{from: start, change: noFileFits}
		}
	case strings.EqualFold(path.Base(target), path.Base(fix)):
		from, to := strings.Split(withoutDots(target), "/"), strings.Split(withoutDots(fix), "/")
		for len(from) > 0 && len(to) > 0 && strings.EqualFold(from[len(from)-1], to[len(to)-1]) {
			from, to = from[:len(from)-1], to[:len(to)-1]
		}
		return destination{path.Join(from...), path.Join(to...), otherFolder}
	case stem(target) == stem(fix):
		return destination{path.Ext(target), path.Ext(fix), otherExtension}
	}
	return destination{}
}

// byDestination gives one entry to the paths that one moved folder, absent folder or server explains.
func (g *grouping) byDestination(findings []*reach.Finding) (entries []entry, rest []*reach.Finding) {
	explained := map[*reach.Finding]bool{}
	for _, together := range groupBy(findings, destinationOf) {
		at := destinationOf(together[0])
		differ := slices.ContainsFunc(together, func(f *reach.Finding) bool { return f.Target != together[0].Target })
		if at.change == unexplained || len(together) < fewestPaths || !differ {
			continue
		}
		entries = append(entries, g.pathsEntry(at, together))
		for _, f := range together {
			explained[f] = true
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return len(b.findings) - len(a.findings) })
	_, rest = partition(findings, func(f *reach.Finding) bool { return explained[f] })
	return entries, rest
}

func (g *grouping) pathsEntry(at destination, findings []*reach.Finding) entry {
	e := entry{form: ofPaths, findings: findings}
	place, paths := "", words.Count(len(findings), "path")
	if findings[0].File == findings[len(findings)-1].File {
		place = findings[0].File
	} else {
		paths += " " + inFiles(findings)
	}
	from, to := sharedFolder(findings, targetOf), sharedFolder(findings, fixOf)
	message, hint := "", "Correct the paths, or move the files."
	switch {
	case at.change == otherExtension:
		message, hint = " end in "+at.from+", but the files end in "+at.to, "Correct the paths, or add the files that they name."
	case at.change == otherFolder && from == to:
		message = " count to " + from + " from the wrong folder"
	case at.change == otherFolder:
		message = " look in " + from + ", but the files are in " + to
	case strings.Contains(at.from, "://"):
		message, hint = " lead to the server at "+from, "Download the files into the package, and point the paths at them."
	case isAbsolute(at.from):
		message, hint = " lead to "+from+", which only one machine has", "Copy the files into the package, and point the paths at them."
	default:
		message, hint = " look in "+from+" for files that are not in the package", sharedHint(findings, "Add the files, or correct or remove the paths.")
	}
	e.head, e.mending = summary(findings, place, paths+message, hint), g.mending(at, findings)
	return e
}

func (g *grouping) mending(at destination, findings []*reach.Finding) suggestion {
	prefix := commonFolder(findings, targetOf)
	switch {
	case !isOnDisk(g.pkg):
	case at.change != noFileFits:
		return g.suggestFix(g.pkg, "them", findings)
	case (isAbsolute(prefix) || strings.Contains(prefix, "://")) && !strings.Contains(prefix, "=") && len(words.Quote(words.Printable(prefix))) < longestPart/2:
		return suggestion{"Once the files are in FOLDER", g.command("fix", g.pkg.Path, "--map", prefix+"=FOLDER")}
	}
	return suggestion{}
}

// firstFolder returns a path's server, its drive and first folder, or its first folder after any dots.
func firstFolder(name string) string {
	name, skip := withoutDots(name), 0
	if i := strings.Index(name, "://"); i > 0 {
		skip = i + len("://")
	} else if isAbsolute(name) {
		skip = len(name) - len(strings.TrimLeft(name[strings.IndexByte(name, '/')+1:], "/"))
	}
	return name[:skip+strings.IndexByte(name[skip:], '/')+1]
}

func isAbsolute(name string) bool {
	return strings.HasPrefix(name, "/") || len(name) > 2 && name[1:3] == ":/"
}

func stem(name string) string { return strings.TrimSuffix(path.Base(name), path.Ext(name)) }

// withoutDots drops the ./ and ../ that a path starts with, which differ with the depth of the file that holds it.
func withoutDots(name string) string {
	for strings.HasPrefix(name, "./") || strings.HasPrefix(name, "../") {
		_, name, _ = strings.Cut(name, "/")
	}
	return name
}

// sharedFolder names the folder that all the paths lead through, with its dots if those are the same too.
func sharedFolder(findings []*reach.Finding, pathOf func(*reach.Finding) string) string {
	exact := commonFolder(findings, pathOf)
	if bare := commonFolder(findings, func(f *reach.Finding) string { return withoutDots(pathOf(f)) }); bare != withoutDots(exact) {
		return cmp.Or(bare, "./")
	}
	return cmp.Or(exact, "./")
}

// commonFolder returns the longest start of all the paths that ends in a slash.
func commonFolder(findings []*reach.Finding, pathOf func(*reach.Finding) string) string {
	common, _ := path.Split(pathOf(findings[0]))
	for _, f := range findings[1:] {
		for name := pathOf(f); !strings.HasPrefix(name, common); {
			common, _ = path.Split(common[:len(common)-1])
		}
	}
	return common
}
