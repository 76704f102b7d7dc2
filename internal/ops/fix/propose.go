package fix

import (
	"path"
	"slices"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/format/rewrite"
	"github.com/usdreach/usdreach/internal/ops/repath"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/resolve/expr"
	"github.com/usdreach/usdreach/internal/rule"
)

// mostRevisions ends a path whose every mending is faulty again.
const mostRevisions = 3

// round is one audit, and the changes that follow from it.
type round struct {
	*mender
	uses    map[position][]*resolve.Use
	touched map[*change]bool
}

// position is where a finding and a use both say that a path stands.
type position struct {
	file, site, path string
	line, column     int
}

func (m *mender) newRound(result *audit.Result) *round {
	r := &round{mender: m, uses: map[position][]*resolve.Use{}, touched: map[*change]bool{}}
	for i, u := range result.Walk.Uses {
		at := position{u.From.Path, u.Ref.Site, u.Ref.Path, u.Ref.Line, u.Ref.Column}
		r.uses[at] = append(r.uses[at], &result.Walk.Uses[i])
	}
	return r
}

func (r *round) usesOf(f *rule.Finding) []*resolve.Use {
	return r.uses[position{f.File, f.Site, f.Target, f.Line, f.Column}]
}

// propose adds the guesses that an audit offers, or else all other changes. It reports whether any is new.
// Guesses come last, since a file that a sure change brings in is then no candidate.
func (m *mender) propose(result *audit.Result, guesses bool) bool {
	r := m.newRound(result)
	for i := range result.Walk.Uses {
		if !guesses {
			r.applyMapping(&result.Walk.Uses[i])
		}
	}
	for _, f := range result.Walk.Faults {
		if !guesses && (f.Evaluated || f.Ref != nil && f.Ref.Kind == asset.OBJLibrary) {
			r.mendPart(f)
		}
	}
	misencoded := map[string]bool{}
	for i := range result.Findings {
		switch f := &result.Findings[i]; {
		case slices.Contains(m.run.Ignore, f.Rule.ID):
		case f.Rule == rule.Encoding:
			misencoded[f.File] = true
		case f.Fix.Path != "" && f.Fix.Sure != guesses:
			r.applyFix(f)
		}
	}
	for _, current := range result.Files {
		if misencoded[current.Path] && format.Of(current.Name) == format.USD && !format.IsUsdz(current.Name) {
			if f := m.fileFor(current.File); f.changes[encoding] == nil {
				r.add(f, encoding, &change{Change: Change{File: f.Path, New: "UTF-8", Reason: rule.Encoding.ID, Sure: true}})
			}
		}
	}
	return len(r.touched) > 0
}

func (r *round) add(f *file, key rewrite.Path, c *change) {
	f.changes[key], f.stale, r.touched[c] = c, true, true
}

func isExpression(u *resolve.Use) bool {
	return format.SearchFor(u.Ref.Kind).InLayer && expr.IsExpression(u.Ref.Path)
}

// held returns the text that a rewriter knows a use by.
func held(u *resolve.Use) string {
	if isExpression(u) {
		return u.Ref.Path
	}
	return u.Value
}

func (r *round) applyMapping(u *resolve.Use) {
	if mapped, ok := r.mapping.Apply(u.Value, u.Folder, "."); ok && mapped != u.Value && r.fileFor(u.From).made[spelled(u.Ref.Kind, held(u))] == nil {
		r.change(u, mapped, Mapped, true)
	}
}

func (r *round) applyFix(f *rule.Finding) {
	uses := slices.DeleteFunc(slices.Clone(r.usesOf(f)), func(u *resolve.Use) bool { return u.Maybe })
	if len(uses) == 0 {
		return
	}
	// One place can hold several paths: a name under each value of a token.
	base := func(name string) string { return words.Fold(path.Base(repath.Slashed(name))) }
	at := slices.IndexFunc(uses, func(u *resolve.Use) bool { return base(u.Value) == base(f.Fix.Path) })
	if at < 0 && slices.ContainsFunc(uses, func(u *resolve.Use) bool { return u.Value != uses[0].Value }) {
		return
	}
	u := uses[max(at, 0)]
	c := r.change(u, f.Fix.Path, f.Rule.ID, f.Fix.Sure)
	// Behind a link, or under another root, the same text may work, and lead elsewhere.
	if c != nil && !isExpression(u) && slices.ContainsFunc(uses, func(other *resolve.Use) bool {
		return other.Value == u.Value && (other.Folder != u.Folder || len(other.Targets) > 0 && len(u.Targets) > 0 && other.Base != u.Base)
	}) {
		r.fileFor(u.From).block(c, "it names different files, depending on how "+u.From.Path+" is reached")
	}
}

// mendPart makes the sure change to a path that an expression gives, or to one of a mesh's libraries. A finding has no
// Fix for those, as they are not all that the file holds in that place.
func (r *round) mendPart(f *resolve.Fault) {
	better, reason := "", map[resolve.FaultKind]*rule.Rule{
		resolve.Backslash: rule.PathBackslash, resolve.WrongCase: rule.PathCase, resolve.Unanchored: rule.PathUnanchored, resolve.Absolute: rule.PathAbsolute,
	}[f.Kind]
	if f.Detail != nil {
		better = f.Better
	} else if name, ok := r.inside(f.File, f.Path); ok {
		better, _ = f.Try(resolve.Relative(f.Folder(), name))
	}
	if reason == nil || better == "" || slices.Contains(r.run.Ignore, reason.ID) {
		return
	}
	for _, u := range r.uses[position{f.File.Path, f.Ref.Site, f.Ref.Path, f.Ref.Line, f.Ref.Column}] {
		// A search path that is all variable is the business of whoever sets that.
		if _, ok := repath.Respell(u.Ref.Path, u.Value, better); u.Value == f.Path && !u.Maybe && (ok || f.Kind != resolve.Unanchored) {
			r.change(u, better, reason.ID, true)
		}
	}
}

// change has a use's value become path, and returns the change that says so, unless an earlier one decides.
func (r *round) change(u *resolve.Use, path, reason string, sure bool) *change {
	f, key := r.fileFor(u.From), rewrite.Path{Kind: u.Ref.Kind, File: held(u)}
	earlier := f.made[spelled(key.Kind, key.File)]
	if c := f.changes[key]; earlier == nil && c != nil {
		// An expression may have several strings to change.
		if r.touched[c] && isExpression(u) {
			if respelled, ok := repath.Respell(c.New, u.Value, path); ok {
				c.New = respelled
			}
		}
		return nil
	}
	obstacle := ""
	if isExpression(u) && !expr.IsExpression(path) {
		if respelled, ok := repath.Respell(key.File, u.Value, path); ok {
			path = respelled
		} else {
			obstacle = "the part that must change comes from a variable"
		}
	}
	if earlier == nil {
		c := &change{folder: u.Folder, Change: Change{File: f.Path, Ref: *u.Ref, Old: key.File, New: path, Reason: reason, Sure: sure, Obstacle: obstacle}}
		r.add(f, key, c)
		return c
	}
	for _, c := range earlier {
		if obstacle == "" && !r.touched[c] && c.revisions < mostRevisions && c.New != path {
			c.New, c.Sure, c.revisions, f.stale, r.touched[c] = path, c.Sure && sure, c.revisions+1, true, true
		}
	}
	return nil
}

// withdrawBroken blocks the changes that lead to no file, so that a slip in a mapping costs no path.
func (m *mender) withdrawBroken(result *audit.Result) (withdrawn bool) {
	r := m.newRound(result)
	for i, finding := range result.Findings {
		if !finding.Rule.Has(rule.BreaksPath) {
			continue
		}
		for _, u := range r.usesOf(&result.Findings[i]) {
			// A mapping to another server or drive is meant to stay outside.
			if u.Maybe || len(u.Targets) > 0 || repath.IsForeign(repath.Slashed(u.Value)) {
				continue
			}
			f := m.fileFor(u.From)
			for _, c := range f.made[spelled(u.Ref.Kind, held(u))] {
				f.block(c, "there is no such file")
				withdrawn = true
			}
		}
	}
	return withdrawn
}
