package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/reach"
)

// heads returns what each entry of a package says.
func heads(p *reach.Package) (said []string) {
	for _, s := range (Settings{}).sections(p) {
		for _, e := range s.entries {
			said = append(said, strings.TrimSpace(e.head.File+" "+e.head.Message+" | "+e.head.Hint))
		}
	}
	return said
}

func TestPathsThatOneCauseExplains(t *testing.T) {
	for _, c := range []struct{ target, fix, want string }{
		{"./tex/%.png", "./maps/%.png", "look in ./tex/, but the files are in ./maps/"},
		{"tex/%.png", "../tex/%.png", "look in tex/, but the files are in ../tex/"},
		{`C:\job\%\%.png`, "./%/%.png", "look in C:/job/, but the files are in ./"},
		{"./%.tif", "./%.png", "end in .tif, but the files end in .png"},
		{"https://example.com/a/%/%.mdl", "", "lead to the server at https://example.com/a/"},
		{"/mnt/job/%.png", "", "lead to /mnt/job/, which only one machine has"},
		{"../lost/%.png", "", "look in ../lost/ for files that are not in the package"},
	} {
		p := &reach.Package{}
		for _, name := range []string{"a", "b", "c"} {
			p.Findings = append(p.Findings, reach.Finding{
				Rule: rule.MissingDependency.ID, Severity: reach.Error, File: name + ".usda", Message: name,
				Target: strings.ReplaceAll(c.target, "%", name), Fix: reach.Fix{Path: strings.ReplaceAll(c.fix, "%", name)},
			})
		}
		if got := heads(p); len(got) != 1 || !strings.HasPrefix(got[0], "3 paths in 3 files "+c.want+" |") {
			t.Errorf("%s gives %q", c.target, got)
		}
	}
}

func TestAReportEndsWithTheFixThatApplies(t *testing.T) {
	for want, fix := range map[string]reach.Fix{
		"add --write: usdreach fix p --keep k\nFAIL":                                                  {Path: "./%", Sure: true},
		"To mend them, look over the guesses and then add --write: usdreach fix p --guess --keep k\n": {Path: "./%"},
		"FOLDER: usdreach fix p --map '/job/tex/=FOLDER' --keep k\n\nFAIL":                            {},
	} {
		for base, isOnDisk := range map[string]bool{"p": true, "": false} {
			p := &reach.Package{Path: "p", Base: base, Verdict: reach.Fail}
			for _, name := range []string{"a", "b", "c"} {
				own := reach.Fix{Path: strings.ReplaceAll(fix.Path, "%", name), Sure: fix.Sure}
				p.Findings = append(p.Findings, reach.Finding{Rule: rule.PathAbsolute.ID, Severity: reach.Error, Target: "/job/tex/" + name, Fix: own})
			}
			var out strings.Builder
			NewPrinter(&out, Settings{Flags: []string{"--keep", "k"}}).Alone(p)
			if text := out.String(); strings.Contains(text, want) != isOnDisk || strings.Contains(text, "usdreach fix") != isOnDisk {
				t.Errorf("with the base %q it prints:\n%s", base, text)
			}
		}
	}
}

// folderWith makes a package of files of 10 bytes. A name ends in + if the file is needed, and in ? if it has a caution.
func folderWith(names ...string) *reach.Package {
	p := &reach.Package{Path: "p", Base: "p", Verdict: reach.Fail}
	for _, name := range slices.Sorted(slices.Values(names)) {
		file := reach.File{Path: strings.TrimRight(name, "+?"), Size: 10, Status: reach.Unreachable, Reason: "why"}
		hint := "Remove it."
		if strings.HasSuffix(name, "?") {
			file.Caution, hint = reach.Meant, "It stays."
		}
		if strings.HasSuffix(name, "+") {
			file.Status = reach.Reachable
		} else {
			p.Findings = append(p.Findings, reach.Finding{Rule: rule.UnreachableFile.ID, Severity: reach.Error, File: file.Path, Message: "is spare", Hint: hint})
		}
		p.Files = append(p.Files, file)
	}
	return p
}

func TestAFolderIsToBeRemovedOnlyIfAllOfItIsSpare(t *testing.T) {
	p := folderWith("src/v1/a", "src/v1/b/c", "src/v1/d", "o[l]d/a", "o[l]d/b", "tex/a+", "tex/b", "mixed/a", "mixed/b", "mixed/c?", "mixed/d?")
	want := []string{
		"src/v1/ no root needs this folder of 3 files (30 bytes) | Remove it, or keep it with --keep src/v1.",
		"mixed/ no root needs 2 files (20 bytes) of this folder | Remove these files (the folder's others must stay), or keep them with --keep mixed.",
		"o[l]d/ no root needs this folder of 2 files (20 bytes) | Remove it, or keep it with --keep 'o?l?d'.",
		"tex/b is spare | Remove it.",
		"mixed/ no root needs 2 files (20 bytes) of this folder, but broken paths seem to mean them | They stay, and prune keeps them. Correct those paths first.",
	}
	if diff := cmp.Diff(want, heads(p)); diff != "" {
		t.Error(diff)
	}
	if want := "; 100 bytes unreachable, of which prune would drop 80 bytes."; !strings.HasSuffix(Summary(p), want) {
		t.Errorf("the totals are %q", Summary(p))
	}
}

func TestUnusedFoldersOfOneNameAreOneEntry(t *testing.T) {
	got := heads(folderWith("a/a+", "a/cards/x", "a/cards/y", "b/b+", "b/cards/x", "cards/x"))
	want := []string{"**/cards/ no root needs 4 files (40 bytes) in 3 folders of this name | Remove these files, or keep them with --keep '**/cards'."}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAMissingLayerComesBeforeRemovingFiles(t *testing.T) {
	p := folderWith("a.usda+", "b.png", "c.png", "d.png", "e.png")
	p.Findings = append(p.Findings, reach.Finding{Rule: rule.MissingDependency.ID, Severity: reach.Error, File: "a.usda", Target: "./gone.usd"})
	want := "./ no root needs 4 files (40 bytes) of this folder | Find the missing layer first, which may need these files. " +
		"If it does not: remove these files (the folder's others must stay), or keep them with --keep '*.png'."
	if got := heads(p)[1]; got != want {
		t.Errorf("the entry is %q", got)
	}
}

func TestNothingSaysToRemoveFilesWithACaution(t *testing.T) {
	var out strings.Builder
	NewPrinter(&out, Settings{}).Alone(folderWith("a/b?", "a/c?", "d?", "c/a?", "t/c/a?", "t/u/a+", "t/u/c/a?", "t/a+", "t/b?", "t/f?", "t/d?", "t/e?"))
	if text := out.String(); strings.Contains(strings.ToLower(text), "remove") || strings.Contains(text, "usdreach prune") || !strings.Contains(text, "none of which prune would drop") {
		t.Error(text)
	}
}

func TestPruneSaysWhatItKeptAndWhy(t *testing.T) {
	p := folderWith("a", "t/b?", "t/c?", "t/d?", "t/e?")
	for want, left := range map[string][]reach.File{
		"Kept 4 files (40 bytes) that no root reaches, to be safe:\n    40 bytes  t/b and 3 more: broken paths seem to mean them\n": p.Files[:1],
		"Left out by --force, although they may be needed, 4 files (40 bytes):\n":                                                   p.Files,
	} {
		var out strings.Builder
		NewPrinter(&out, Settings{}).Prune(&reach.PruneReport{Verdict: reach.Pass, Package: *p, Left: left})
		if !strings.Contains(out.String(), want) {
			t.Errorf("prune prints:\n%s", out.String())
		}
	}
}

func TestTotalsCountExtrasApart(t *testing.T) {
	p := &reach.Package{Files: []reach.File{{Path: "LICENSE", Status: reach.Companion}, {Path: "a.urdf", Size: 2500, Status: reach.Companion, Extra: true}}}
	if want := "; 1 companion; 1 extra (2.5 kB)."; !strings.HasSuffix(Summary(p), want) {
		t.Errorf("the totals are %q", Summary(p))
	}
}

func TestACutExcerptShowsIt(t *testing.T) {
	var out strings.Builder
	excerpt := &reach.Excerpt{Text: "a @b@ c", Start: 2, Length: 3, CutBefore: true, CutAfter: true}
	NewPrinter(&out, Settings{}).Findings([]reach.Finding{{Severity: reach.Error, Line: 7, Excerpt: excerpt}}, nil, "")
	if want := "   7 | ...a @b@ c...\n     |      ^~~\n"; !strings.Contains(out.String(), want) {
		t.Errorf("it prints:\n%s", out.String())
	}
}
