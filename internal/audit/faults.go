package audit

import (
	"errors"
	"fmt"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/resolve/expr"
	"github.com/usdreach/usdreach/internal/rule"
)

// said is a fault in words. It has no rule where there is nothing to report.
type said struct {
	rule          *rule.Rule
	message, hint string
}

// pathFinding words the fault of a path. advice, if there is any, knows what the path should be.
func pathFinding(f *resolve.Fault, advice suggestion) rule.Finding {
	var s said
	switch {
	case f.NamesNothing():
		s = describeLost(f)
	case f.Kind == resolve.BadExpression:
		s = describeExpression(f.Ref.Path, f.Err)
	case f.Kind == resolve.ExpressionInClip:
		s = said{rule.ExpressionUnresolved, f.Ref.Path + " loads nothing: OpenUSD evaluates no expression in a clip set", "Write the path itself."}
	default:
		s, advice = describeSpelling(f), suggestion{Fix: rule.Fix{Path: f.Better, Sure: true}}
	}
	found := rule.Finding{
		Rule: s.rule, File: f.File.Path, Line: f.Ref.Line, Column: f.Ref.Column, Site: f.Ref.Site, Target: f.Ref.Path, Message: s.message, Hint: s.hint,
	}
	if advice.hint != "" {
		found.Hint = advice.hint
	}
	// What an expression gives, or one of several names in a statement, is not what the file holds.
	if advice.Path != "" && !f.Evaluated && strings.HasPrefix(f.Ref.File(), f.Path) && (inLayer(f) || f.Path == f.Ref.File()) {
		found.Fix = advice.Fix
	}
	if f.Count > 1 {
		found.Count = int(f.Count)
	}
	return found
}

func inLayer(f *resolve.Fault) bool { return format.SearchFor(f.Ref.Kind).InLayer }

// shown is a path for messages, with the file path too where the format spells that differently.
func shown(f *resolve.Fault) string {
	switch {
	case f.Evaluated:
		return f.Path + " (from " + f.Ref.Path + ")"
	case f.Ref.Target != "" && f.Ref.Target != f.Ref.Path && f.NamesNothing() && f.Kind != resolve.Runtime:
		return f.Ref.Path + " (" + f.Ref.Target + ")"
	}
	return f.Ref.Path
}

// delimited spells a path as it would stand in the fault's file.
func delimited(f *resolve.Fault, path string) string {
	if inLayer(f) && f.Ref.Kind != asset.ClipTemplate {
		return "@" + path + "@"
	}
	return path
}

const (
	moveItIn   = "Put the file in the package, and write a path that starts with ./ or ../."
	addClips   = "Add the clips, or correct the template and its range."
	inPackage  = "Put the file in the package, and correct the path."
	theClipsOf = "the clip template "
)

func describeLost(f *resolve.Fault) said {
	path := shown(f)
	switch f.Kind {
	case resolve.Absent:
		return said{rule.MissingDependency, path + " is not in the package", "Add the file, or correct or remove the path."}
	case resolve.NoTiles:
		return said{rule.MissingDependency, path + " matches no file in the package", "Add the files, or correct or remove the path."}
	case resolve.NoClips:
		return said{rule.MissingDependency, theClipsOf + path + whyNoClips(f.Clip), addClips}
	case resolve.BadTemplate:
		return said{rule.MissingDependency, theClipsOf + path + " loads nothing: its hashes must stand between dots, as in clip.###.usd", addClips}
	case resolve.IsFolder:
		return said{rule.MissingDependency, path + " is a folder, not a layer", "Name the layer itself."}
	case resolve.Escapes:
		if archive := f.File.Tree.Archive; archive != nil {
			return said{rule.PathEscapes, path + " climbs out of " + archive.Path, "Put the file in the archive, and correct the path."}
		}
		return said{rule.PathEscapes, path + " climbs out of the package", inPackage}
	case resolve.Absolute:
		if strings.HasPrefix(f.Path, "/Game/") || strings.HasPrefix(f.Path, "/Engine/") {
			return said{rule.PathAbsolute, path + " is a path in an Unreal project, not a file of the package",
				"If only Unreal is to load it, leave it to that with --runtime-module '" + f.Path[:strings.IndexByte(f.Path[1:], '/')+2] + "**'."}
		}
		return said{rule.PathAbsolute, path + " is an absolute path, which works only on its author's machine", moveItIn}
	case resolve.Remote:
		return describeRemote(path, resolve.Scheme(f.Path))
	case resolve.Runtime:
		return said{rule.RuntimeModule, path + " is left to the runtime, which ships it", "Renderers without it will not show this material."}
	default:
		return said{}
	}
}

func describeRemote(path, scheme string) said {
	switch strings.ToLower(scheme) {
	case "anon":
		return said{rule.PathRemote, path + " is a layer that was never saved, and lived only in its program's memory", "Save that layer in the package and export again, or remove the path."}
	case "op", "opdef", "oplib":
		return said{rule.PathRemote, path + " lies inside a Houdini scene, not in a file", "In Houdini, write it to a file in the package, and export again."}
	}
	return said{rule.PathRemote, path + " is a URL, not a file of the package", moveItIn}
}

func whyNoClips(clip *asset.ClipRange) string {
	switch {
	case clip == nil:
		return " matches no file in the package"
	case !resolve.IsUsable(clip):
		return " loads nothing: its stride must be above 0, and its end not before its start"
	}
	return fmt.Sprintf(" matches no file from %g to %g in steps of %g", clip.Start, clip.End, clip.Stride)
}

func describeSpelling(f *resolve.Fault) said {
	write := func(otherwise string) string {
		if f.Better == "" || f.Evaluated || f.Ref.Target != "" {
			return otherwise
		}
		return "Write " + delimited(f, f.Better) + "."
	}
	switch path := shown(f); f.Kind {
	case resolve.Backslash:
		return said{rule.PathBackslash, path + " has backslashes", "Works on Windows, breaks on Linux and macOS. " + write("Write forward slashes.")}
	case resolve.WrongForm:
		return said{rule.PathCase, path + " differs in Unicode form from " + f.Actual,
			"Works on macOS, breaks on Linux and Windows. Its accents are stored differently: rename the file, or paste its name."}
	case resolve.WrongCase:
		return said{rule.PathCase, path + " differs in case from " + f.Actual, "Works on Windows, breaks on Linux. " + write("Write each name exactly as the file has it.")}
	default:
		return said{rule.PathUnanchored, path + " is a search path, so the consumer's settings can decide what it loads",
			write("Start it with ./ or ../, counted from this layer's folder.")}
	}
}

func describeExpression(text string, err error) said {
	var undefined *expr.UndefinedError
	var malformed *asset.Error
	switch {
	case errors.As(err, &undefined):
		return said{rule.ExpressionUnresolved, text + " uses " + undefined.Name + ", which has no value",
			"Set it in expressionVariables on the root layer, or for this run with --var " + undefined.Name + "=VALUE."}
	case errors.As(err, &malformed) && malformed.Limit:
		return said{rule.LimitExceeded, "an expression cannot be evaluated: " + malformed.Message, "Simplify it."}
	case malformed != nil:
		return said{rule.ExpressionUnresolved, text + " cannot be evaluated: " + malformed.Message, "Correct the expression."}
	}
	return said{rule.ExpressionUnresolved, text + " cannot be evaluated: " + err.Error(), "Correct the expression."}
}
