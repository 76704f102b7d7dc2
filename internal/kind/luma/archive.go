package luma

import (
	"context"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
)

func zipName(name, version string) string { return name + "-" + version + ".zip" }

// NamedLikeZip reports whether a file is named <name>-<version>.zip, with a package's name.
func NamedLikeZip(file string) bool {
	stem, isZip := strings.CutSuffix(file, ".zip")
	name, version, _ := strings.Cut(stem, "-")
	_, err := ParseVersion(version)
	return isZip && err == nil && strings.Contains(name, ".") && name == strings.ToLower(name)
}

// ArchiveFindings reports the faults of a package's zip. wrapper is the extra folder around its files, if any.
func ArchiveFindings(zip *store.Tree, wrapper string) (findings []rule.Finding) {
	if wrapper != "" {
		findings = append(findings, rule.Finding{
			Rule: rule.LumaStructure, Target: wrapper, Message: "the package is wrapped in the extra folder " + wrapper,
			Hint: "Zip the folder's contents, so that package.json is at the top.",
		})
	}
	faults := zip.Summary()
	if i := slices.IndexFunc(zip.Faults, func(f store.Fault) bool { return f.Kind == store.Deflate64 }); i >= 0 {
		faults = append(faults, zip.Faults[i])
	}
	for _, fault := range faults {
		f := rule.Finding{Rule: rule.LumaArchive, Target: fault.Name, Message: fault.String(), Hint: "Make the zip again, from inside the package's folder."}
		switch fault.Kind {
		case store.Backslashes:
			f.Rule, f.Hint = rule.LumaBackslash, "Make the zip with a tool that writes forward slashes, such as tar -a or PowerShell 7."
		case store.CodePage:
			f.Rule, f.Mild = rule.Encoding, true
		case store.OddMethod, store.Deflate64:
			f.Hint = "Make the zip again, with DEFLATE and no password."
		}
		findings = append(findings, f)
	}
	return findings
}

// DamagedEntries unpacks every entry of a package's zip against its CRC, since no manifest hashes them.
// It fails only when ctx ends.
func DamagedEntries(ctx context.Context, pool *work.Pool, zip *store.Tree) (findings []rule.Finding, err error) {
	reported := map[string]bool{}
	for _, fault := range zip.Faults {
		reported[fault.Name] = reported[fault.Name] || fault.Kind == store.OddMethod
	}
	jobs, err := digest.Damaged(ctx, pool, zip.Files)
	if err != nil {
		return nil, err
	}
	for _, job := range jobs {
		if name := job.File.Name; !reported[name] {
			findings = append(findings, rule.Finding{
				Rule: rule.LumaArchive, Target: name, Message: "the entry " + name + " is damaged: " + rule.Cause(job.Err),
				Hint: "Make or fetch the zip again.",
			})
		}
	}
	return findings, nil
}
