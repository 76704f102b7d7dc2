package opens

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/compose"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

const (
	listFields     = asset.ClipAssetPaths | asset.ClipActive | asset.ClipPrimPath
	templateFields = asset.ClipTemplatePath | asset.ClipStart | asset.ClipEnd | asset.ClipStride | asset.ClipPrimPath
)

// judgeClips reports the clip sets that give no values, and the templates with frames missing.
func (p *Package) judgeClips() (findings []rule.Finding) {
	// A stage also composes a set across references, classes and variants. So where some set of a name is only a part,
	// the fields that it has may complete, or overrule, any other of that name.
	anywhere, overruled := map[string]asset.ClipField{}, map[string]asset.ClipField{}
	for _, c := range p.Walk.Clips {
		if anywhere[c.Name] |= c.Has; absentFields(c.Has) != 0 {
			overruled[c.Name] |= c.Has
		}
	}
	reported := map[[3]string]bool{}
	for _, c := range p.Walk.Clips {
		key := [3]string{c.File.Path, c.Site, c.Name}
		if c.Unread || reported[key] || !p.Scene.Holds(c.File) {
			continue
		}
		f := rule.Finding{Rule: rule.ClipInvalid, File: c.File.Path, Line: c.Line, Column: c.Column, Site: c.Site, Target: c.Name}
		var fault string
		if absentFields(c.Has) != 0 {
			fault, f.Hint = incompleteClips(c, anywhere[c.Name])
		} else {
			fault, f.Hint = p.wrongClips(c, overruled[c.Name])
		}
		if fault != "" {
			f.Message = fmt.Sprintf("the clip set %q of %s gives no values: %s", c.Name, c.Site, fault)
		} else if f.Message, f.Hint = clipGap(c); f.Message != "" {
			f.Rule = rule.ClipGap
		} else {
			continue
		}
		reported[key], findings = true, append(findings, f)
	}
	return findings
}

// absentFields returns what a set needs beside the fields given. A list of clips takes the place of a template.
func absentFields(has asset.ClipField) asset.ClipField {
	if has&asset.ClipAssetPaths == 0 && has&asset.ClipTemplatePath != 0 {
		return templateFields &^ has
	}
	return listFields &^ has
}

func incompleteClips(c *resolve.Clips, anywhere asset.ClipField) (fault, hint string) {
	const clips = asset.ClipAssetPaths | asset.ClipTemplatePath
	absent := absentFields(c.Has) &^ anywhere
	if c.Has&clips == 0 && anywhere&clips != 0 || c.Has&asset.ClipAssetPaths != 0 && c.Count == 0 {
		return "", "" // it adjusts another set, or blocks one
	}
	if c.Has&clips == 0 {
		absent = cmp.Or(c.Mistyped&clips, asset.ClipAssetPaths)
	}
	var names, wanted []string
	for _, key := range usdlayer.ClipKeys {
		if absent&c.Mistyped&key.Field != 0 {
			return "its " + key.Name + " has a type that OpenUSD does not take", "Write it as " + key.Type + " " + key.Name + "."
		}
		if absent&key.Field != 0 {
			names, wanted = append(names, key.Name), append(wanted, key.Type+" "+key.Name)
		}
	}
	if names == nil {
		return "", ""
	}
	return "it lacks " + words.List(names, len(names)), "Add " + words.List(wanted, len(wanted)) + "."
}

// wrongClips judges the fields of a complete set, but for those that another may overrule.
func (p *Package) wrongClips(c *resolve.Clips, overruled asset.ClipField) (fault, hint string) {
	sure := func(fields asset.ClipField) bool { return c.Has&fields == fields && overruled&fields == 0 }
	isList := c.Has&asset.ClipAssetPaths != 0
	if isList && (c.Count == 0 || len(c.Active) == 0) {
		return "", "" // it blocks a weaker set
	}
	strayIndex := slices.IndexFunc(c.Active, func(pair [2]float64) bool { return pair[1] < 0 || pair[1] >= float64(c.Count) })
	switch {
	case sure(asset.ClipPrimPath) && !compose.IsPrimPath(c.PrimPath):
		return fmt.Sprintf("its primPath %.80q is not the full path of a prim", c.PrimPath), `Write the prim's path in the clips, as in "/Model".`
	case isList && sure(asset.ClipAssetPaths|asset.ClipActive) && strayIndex >= 0:
		return fmt.Sprintf("its active names clip %g, but assetPaths has %s", c.Active[strayIndex][1], words.Count(c.Count, "clip")), "Count the clips from 0."
	case isList && sure(asset.ClipActive) && mostAtOneTime(c.Active) > 1:
		return "its active has two clips for one time", "Give each time in active once."
	case isList && sure(asset.ClipTimes) && mostAtOneTime(c.Times) > 2:
		return "its times has more than two entries for one time", "Give a time twice at most, for a jump."
	case !isList && sure(asset.ClipOffset|asset.ClipStride) && c.Stride > 0 && math.Abs(c.Offset) > c.Stride:
		return "its templateActiveOffset is larger than its stride", "Keep the offset within one stride."
	case sure(asset.ClipPrimPath) && len(c.Files) > 0 && (!isList || len(c.Files) >= c.Count) && !p.anyHas(c.Files, c.PrimPath):
		return "no clip has the prim " + c.PrimPath, p.Scene.Contents(p.LayerOf(c.Files[0]), c.PrimPath) + " Correct primPath."
	}
	return "", ""
}

func (p *Package) anyHas(clips []*store.File, prim string) bool {
	return slices.ContainsFunc(clips, func(clip *store.File) bool { return p.Scene.HasSpec(p.LayerOf(clip), prim) })
}

func mostAtOneTime(pairs [][2]float64) (most int) {
	byTime := func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) }
	if !slices.IsSortedFunc(pairs, byTime) {
		pairs = slices.SortedFunc(slices.Values(pairs), byTime)
	}
	for i, run := 0, 0; i < len(pairs); i++ {
		if run++; i > 0 && pairs[i][0] != pairs[i-1][0] {
			run = 1
		}
		most = max(most, run)
	}
	return most
}

// clipGap counts the frames of a template that have no file. One with no file at all is a missing dependency.
func clipGap(c *resolve.Clips) (message, hint string) {
	if c.Has&(templateFields|asset.ClipAssetPaths) != templateFields || len(c.Files) == 0 || !(c.Stride > 0) {
		return "", ""
	}
	const slack, mostFrames = 1e-9, 1e15
	frames := math.Floor((c.End-c.Start)/c.Stride+slack) + 1
	// Times that are closer than the names can tell apart share a file.
	if c.Stride < 1 {
		frames = min(frames, math.Floor((c.End-c.Start)*math.Pow10(decimalsIn(c.Files[0].Name))+slack)+1)
	}
	absent := frames - float64(len(c.Files))
	if !(absent > 0 && frames < mostFrames) {
		return "", ""
	}
	return fmt.Sprintf("the clip set %q of %s has no file for %s of its %s frames from %g to %g",
			c.Name, c.Site, words.Number(int64(absent)), words.Number(int64(frames)), c.Start, c.End),
		"The animation stands still in the gaps. Add the files, or correct the template's range and stride."
}

// decimalsIn returns the length of the subframe in a clip's name, as in clip.12.25.usd.
func decimalsIn(name string) int {
	isNumber := func(part string) bool { return part != "" && strings.Trim(part, "-0123456789") == "" }
	parts := strings.Split(name, ".")
	for i := len(parts) - 1; i > 0; i-- {
		if isNumber(parts[i]) && isNumber(parts[i-1]) {
			return len(parts[i])
		}
	}
	return 0
}
