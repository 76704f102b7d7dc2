package audit

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/resolve/names"
	"github.com/usdreach/usdreach/internal/store"
)

func cautionHint(c Caution) string {
	switch c {
	case Meant:
		return "It stays for now: correct that path first."
	case Shadowed:
		return "It stays for now. Start that path with ./ or ../, so that every program loads the same file."
	case Named:
		return "If something loads it, name it in an asset path, or keep it with --keep."
	case Derived:
		return "Keep it with --keep if it is to be published."
	case Expected:
		return "Keep it with --keep, or check without --strict."
	case Manifest:
		return "It stays. To check each package below a folder, run `usdreach check`."
	}
	return ""
}

// advocate looks, in all that stays in the package, for anything that could mean an unreachable file. A file that
// it speaks for stays too, so it goes round until nothing new stays.
type advocate struct {
	*sorter
	matcher *names.Matcher
	// fresh holds the files that stay since this round.
	fresh []*store.File
	// own holds, by Key, the paths of each file that has a reader but is searched all the same.
	own map[*store.File]map[string]bool
	// damaged holds the text layers that could not be read to their end.
	damaged map[*store.File]bool
	copies  copies
}

// leads is what earlier stages know of files that may be wanted.
type leads struct {
	// likely holds, for each of the walk's faults, the file that its hint suggests, or nil.
	likely []*store.File
	// damaged holds the paths of the needed files that are empty, cut off or stand-ins.
	damaged []string
}

// findCautions starts from all that stays, of which the doubted files have not been walked from yet.
func (s *sorter) findCautions(ctx context.Context, doubted []*store.File, leads leads) error {
	if s.open == 0 {
		return nil
	}
	a := &advocate{sorter: s, matcher: s.index.NewMatcher(), own: map[*store.File]map[string]bool{}, damaged: map[*store.File]bool{}, copies: findCopies(s)}
	var staying []*store.File
	for _, file := range s.files {
		if file.Status != Unreachable {
			staying = append(staying, file.File)
		}
	}
	for _, file := range s.Tree.Files {
		if s.IsAnnotation(file.Name) {
			staying = append(staying, file)
		}
	}
	for i, file := range leads.likely {
		if file != nil {
			a.speak(file, Meant, func() string { return whyMeant(s.walk.Faults[i]) })
		}
	}
	for _, path := range leads.damaged {
		a.matcher.Named(path, strings.TrimRight(path, "]"), func(file *store.File) {
			if f := s.undecided(file); f != nil {
				a.speak(file, Meant, func() string { return "it may be a good copy of " + path })
				s.hints[f] = "It stays for now: restore that file first."
			}
		})
	}
	s.eachUndecided(func(file *File) {
		if s.IsInnerManifest(file.Name) {
			a.speak(file.File, Manifest, func() string { return "it is a manifest of another package" })
		}
	})
	if _, err := s.follow(ctx, doubted); err != nil {
		return err
	}
	for s.steps = slices.Insert(s.steps, 0, s.walk); len(staying) > 0 && s.open > 0; {
		a.hearWalks()
		if err := a.search(ctx, staying); err != nil {
			return err
		}
		for _, file := range staying {
			a.copies.speakFor(a, file)
		}
		if err := a.keepWhatTheyNeed(ctx); err != nil {
			return err
		}
		staying, a.fresh = a.fresh, nil
	}
	return nil
}

// speak gives a file a caution, unless it has one or a better status.
func (a *advocate) speak(file *store.File, caution Caution, reason func() string) {
	if f := a.undecided(file); f != nil {
		f.Caution, f.Reason, a.fresh = caution, reason(), append(a.fresh, file)
		a.open--
	}
}

// speakForAll is for a file that stays, and of which nothing is known.
func (a *advocate) speakForAll(holder *store.File, why string) {
	if a.open == 0 {
		return
	}
	a.eachUndecided(func(file *File) {
		if !isSystemLitter(file.Name) {
			a.speak(file.File, Named, func() string { return holder.Path + " may name it, but " + why })
			a.hints[file] = "It stays until that file can be read."
		}
	})
	a.open = 0
}

func (a *advocate) keepWhatTheyNeed(ctx context.Context) error {
	edges, err := a.follow(ctx, a.fresh)
	for _, edge := range edges {
		if file := a.undecided(edge.To); file != nil {
			caution := Named
			if from := a.spare[edge.From.Outermost()]; from != nil && from.Caution != "" {
				caution = from.Caution
			}
			a.speak(edge.To, caution, func() string { return "only " + edge.From.Path + " names it, which may be wanted" })
			a.hints[file] = "It stays for now: decide on that file first."
		}
	}
	return err
}

func whyMeant(f *resolve.Fault) string {
	path := strings.ReplaceAll(f.Path, names.Wildcard, "*")
	return "it fits " + path + " in " + locate(resolve.Edge{From: f.File, Ref: f.Ref}) + ", which leads to no file"
}

// hearWalks weighs the paths that failed, the search paths and the strings of the latest steps.
func (a *advocate) hearWalks() {
	steps := a.steps
	a.steps = nil
	for _, step := range steps {
		for _, f := range step.Faults {
			if a.open > 0 && f.NamesNothing() {
				a.hearLost(f)
			}
		}
	}
	for _, step := range steps {
		for _, edge := range step.Shadowed() {
			a.speak(edge.To, Shadowed, func() string {
				return "the search path " + edge.Ref.Path + " in " + locate(edge) + " finds another file first, but not in every program"
			})
		}
		for _, mention := range step.Mentions {
			a.hearString(mention)
		}
		a.noteOwnPaths(step.Edges)
	}
	for _, step := range steps {
		a.hearUnread(step)
	}
}

func (a *advocate) hearLost(f *resolve.Fault) {
	speak := func(file *store.File) { a.speak(file, Meant, func() string { return whyMeant(f) }) }
	a.matcher.Meant(f.Path, speak)
	if archives := format.SearchFor(f.Ref.Kind).Archives; archives != nil && len(f.Path) <= longestLink {
		for _, name := range archives(f.Path) {
			a.matcher.Named(f.File.Name, name, speak)
		}
	}
}

func (a *advocate) hearString(mention resolve.Edge) {
	text := mention.Ref.Path
	speak := func(file *store.File) {
		a.speak(file, Named, func() string {
			if len(text) > 200 || strings.Contains(text, "\n") {
				return "only a string in " + locate(mention) + " names it, and a string is no dependency"
			}
			return `only the string "` + text + `" in ` + locate(mention) + " names it, and a string is no dependency"
		})
	}
	for _, found := range a.index.SearchText(words.Compose(text)).Texts() {
		a.matcher.Named(mention.From.Name, found, speak)
	}
	a.matcher.Untyped(text, speak)
	a.matcher.Below(text, speak)
}

func (a *advocate) noteOwnPaths(edges []resolve.Edge) {
	for _, edge := range edges {
		if from := format.Of(edge.From.Name); from.Readable() && from != format.USD {
			if a.own[edge.From] == nil {
				a.own[edge.From] = map[string]bool{}
			}
			a.own[edge.From][names.Key(edge.Ref.Path)], a.own[edge.From][names.Key(edge.To.Name)] = true, true
		}
	}
}

// hearUnread takes the files that stay but could not be read. Damaged text can still be searched.
func (a *advocate) hearUnread(step *resolve.Walk) {
	for _, layer := range step.Layers {
		if layer.MentionsCut {
			a.speakForAll(layer.File, "holds too many strings to search")
		}
	}
	for _, f := range step.Faults {
		var malformed *asset.Error
		switch {
		case f.Kind == resolve.Pointer:
			a.speakForAll(f.File, "is a Git LFS pointer")
		case f.Kind != resolve.Unreadable || f.File.Size == 0:
		case errors.As(f.Err, &malformed) && malformed.Line > 0:
			a.damaged[f.File] = true
		default:
			a.speakForAll(f.File, "cannot be read")
		}
	}
}
