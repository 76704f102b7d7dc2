package audit

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// advice is why a file is unreachable, and what to do about it.
type advice struct{ reason, hint string }

// explainUnreachable reports each file, with whatever should make someone think twice before deleting it.
func (a *classifier) explainUnreachable(ctx context.Context, files []*File, companions *Companions) error {
	spareWalk, err := a.walkFrom(ctx, files)
	if err != nil {
		return err
	}
	namers, cautions := firstNamers(spareWalk), a.cautions(files, spareWalk)
	a.findings = slices.Grow(a.findings, len(files))
	for _, file := range files {
		said := advice{"nothing names it", "Remove it, reference it, or keep it with --keep."}
		switch {
		case cautions[file.File] != advice{}:
			said = cautions[file.File]
		case namers[file.File] != nil:
			said.reason = "only " + namers[file.File].Path + " names it, which no root needs either"
		case companions.Role(file.Name) != "":
			said = advice{"it is " + companions.Role(file.Name) + ", which --strict does not excuse", "Keep it with --keep, or remove it."}
		case a.IsJudged == nil && a.IsInnerManifest(file.Name):
			said = advice{"it is a manifest of another package", "Do not remove it. To check each package below a folder, run `usdreach check`."}
		case IsLitter(file.Name):
			said = advice{"it is litter that a system or an editor left", "Remove it."}
		case file.Tree.Archive != nil:
			said.hint = "Make the usdz again without it."
		}
		file.Status, file.Reason = Unreachable, said.reason
		if a.IsJudged != nil && a.IsJudged(file.Name) {
			continue // it has a rule of its own
		}
		a.add(rule.Finding{
			Rule: rule.UnreachableFile, File: file.Path, Hint: said.hint,
			Message: words.Bytes(file.Size) + " that no root needs: " + said.reason,
			Mild:    a.roots.Source == Discovered || file.Tree.Archive != nil,
		})
	}
	return nil
}

// cautions finds the files that a broken path or a string seems to mean, and all that those need in turn.
func (a *classifier) cautions(files []*File, spareWalk *resolve.Walk) map[*store.File]advice {
	missing := make(map[string]resolve.Edge, len(a.walk.Missing))
	for _, m := range slices.Backward(a.walk.Missing) {
		missing[resolve.BaseKey(strings.TrimSpace(m.Wanted))] = m.Edge
		if m.Likely != nil {
			missing[resolve.BaseKey(m.Likely.Name)] = m.Edge
		}
	}
	cautions := make(map[*store.File]advice, min(len(files), len(missing)))
	var queue []*store.File
	for _, listed := range files {
		file := listed.File
		key := resolve.BaseKey(file.Name)
		if wanted, ok := missing[key]; ok {
			cautions[file] = advice{
				fmt.Sprintf("it has a name like the missing %s in %s", wanted.Ref.Path, locate(wanted)),
				"Do not remove it yet: correct that path first.",
			}
		} else if mention, ok := a.walk.Mentions[key]; ok {
			cautions[file] = advice{
				fmt.Sprintf("only the string %q in %s names it, and a string is no dependency", mention.Ref.Path, locate(mention)),
				"If something loads it, make that value an asset path, or keep the file with --keep.",
			}
		} else {
			continue
		}
		queue = append(queue, file)
	}
	needs := map[*store.File][]*store.File{}
	for _, edge := range spareWalk.Edges {
		needs[edge.From] = append(needs[edge.From], edge.To)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, file := range needs[queue[0]] {
			if _, known := cautions[file]; !known {
				cautions[file] = advice{"only " + queue[0].Path + " names it, which may be wanted", "Do not remove it yet: decide on that file first."}
				queue = append(queue, file)
			}
		}
	}
	return cautions
}
