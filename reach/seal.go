package reach

import (
	"cmp"
	"context"
	"encoding/hex"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/ops/seal"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
	"github.com/usdreach/usdreach/internal/write"
)

// SealOptions says what to seal a folder as.
type SealOptions struct {
	Options
	// ID, License and Description default to those of the definition that is there.
	ID, License, Description string
	// Force lets a changed package keep its id, which is right only if it was never published.
	Force bool
	// DryRun works everything out and writes nothing.
	DryRun bool
	// Zip is a file outside the folder to write the sealed package to as well.
	Zip string
}

// SealReport is the outcome of Seal.
type SealReport struct {
	SchemaVersion int `json:"schema_version"`
	// Verdict is Pass when the folder is, or in a dry run would be, a package that passes.
	Verdict Verdict `json:"verdict"`
	// Sealed is true when the manifests are in place, or in a dry run could be. It can be so under the verdict
	// Fail: a stale conformance file does not stop a seal, but fails a check until it is removed.
	Sealed  bool   `json:"sealed"`
	DryRun  bool   `json:"dry_run"`
	ID      string `json:"id"`
	License string `json:"license"`
	// ContentHash and PackageHash are SHA-256 digests in hexadecimal, or empty if the folder was not sealed.
	ContentHash string `json:"content_hash"`
	PackageHash string `json:"package_hash"`
	// Written lists the manifests that changed, or in a dry run would, in the order of writing.
	Written []Written `json:"written"`
	// Zip is the archive that was written, or in a dry run would be. There is none unless the verdict is Pass.
	Zip string `json:"zip,omitempty"`
	// Warnings holds what is worth knowing but breaks no rule.
	Warnings []string `json:"warnings"`
	// Package is the audit, with any findings of the seal itself.
	Package Package `json:"package"`
}

// Written is a manifest that was written.
type Written struct {
	Path string `json:"path"`
	Size int64  `json:"size"`
	// Replaced is true if there was a file before.
	Replaced bool `json:"replaced"`
}

// Seal audits a folder and, if that passes, writes its roots file, BOM and definition with all hashes.
func Seal(ctx context.Context, opts SealOptions, dir string) (*SealReport, error) {
	s := &sealer{SealOptions: opts, result: SealReport{SchemaVersion: SchemaVersion, DryRun: opts.DryRun, Written: []Written{}, Warnings: []string{}}}
	err := withFolder(ctx, opts.Options, dir, func(a *analysis) error {
		if err := s.readRequest(a); err != nil {
			return err
		}
		if err := a.audit(ctx); err != nil {
			return err
		}
		return s.seal(ctx, a)
	})
	if err != nil {
		return nil, err
	}
	s.result.Verdict, s.result.Package.ID = s.result.Package.Verdict, s.result.ID
	return &s.result, nil
}

type sealer struct {
	SealOptions
	request seal.Request
	result  SealReport
}

func (s *sealer) readRequest(a *analysis) error {
	req := seal.Request{ID: s.ID, License: s.License, Description: s.Description, Force: s.Force}
	if m := simready.Read(a.tree, simready.DefinitionName); m != nil {
		req.Definition = simready.JudgeDefinition(m)
		req.ID, req.License = cmp.Or(req.ID, req.Definition.ID), cmp.Or(req.License, req.Definition.License)
	}
	s.request, s.result.ID, s.result.License = req, req.ID, req.License
	switch complaint := simready.JudgeID(req.ID); {
	case s.definitionIsUnparsed(): // it may hold the id and the licence, so the fault is the file's
	case req.ID == "":
		return usage("%s has no package id yet: give one with --id, such as com.acme.props.crate.1", a.shown)
	case complaint != "":
		return usage("the id %q %s", req.ID, complaint)
	case strings.TrimSpace(req.License) == "":
		return usage("%s has no licence yet: give one with --license, such as CC-BY-4.0", a.shown)
	case !utf8.ValidString(req.License) || !utf8.ValidString(req.Description):
		return usage("the licence and the description must be UTF-8 text")
	}
	return s.checkZip(a)
}

func (s *sealer) definitionIsUnparsed() bool {
	old := s.request.Definition
	return old != nil && old.Root == nil && len(old.Findings) > 0 && !s.Force
}

// checkZip lets the archive replace nothing but an earlier zip.
func (s *sealer) checkZip(a *analysis) error {
	if s.Zip == "" {
		return nil
	}
	name := filepath.Clean(s.Zip)
	old, err := store.OpenFile(name)
	switch {
	case s.Zip == "-":
		return usage("the zip cannot go to standard output: give it a file name")
	case overlaps(name, a.folder):
		return usage("the zip %s must lie outside %s", s.Zip, a.shown)
	case isFolder(name) || os.IsPathSeparator(s.Zip[len(s.Zip)-1]):
		return usage("the zip %s is a folder: give it a file name", s.Zip)
	case err == nil && (!old.Mode.IsRegular() || old.Size > 0 && (format.IsUsdz(name) || format.Extension(name) != "zip" && !startsLikeZip(old))):
		return usage("%s exists and is no zip, so it is not replaced", s.Zip)
	}
	return nil
}

func (s *sealer) seal(ctx context.Context, a *analysis) error {
	if s.result.Package = a.report(s.obstacles(a)...); s.result.Package.Verdict != Pass {
		return nil
	}
	s.request.Roots, s.request.Declared = a.Roots.Entries, a.declared
	plan, err := seal.Prepare(ctx, a.pool, a.tree, s.request)
	if err != nil {
		return err
	}
	a.add(plan.Advice...)
	isStopped := len(plan.Refusals) > 0 || a.finish(&a.draft).Verdict != Pass // Options.Strict makes errors of advice
	if s.result.Package = a.report(slices.Concat(plan.Refusals, plan.Stale)...); isStopped {
		return nil
	}
	if err := s.addWarnings(ctx, a, plan); err != nil {
		return err
	}
	if s.describe(plan); s.DryRun {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := write.Store(a.folder, plan.Manifests); err != nil || s.result.Zip == "" {
		return err
	}
	return write.Zip(ctx, a.pool, s.Zip, plan.Manifests, simready.Content(a.tree))
}

func (s *sealer) describe(plan *seal.Plan) {
	d := plan.Sealed
	s.result.Sealed, s.result.ID = true, d.ID
	s.result.ContentHash = hex.EncodeToString([]byte(d.ContentHash[digest.SHA256]))
	s.result.PackageHash = hex.EncodeToString([]byte(d.PackageHash[digest.SHA256]))
	for _, m := range plan.Manifests {
		if !m.Unchanged {
			s.result.Written = append(s.result.Written, Written{m.Path, int64(len(m.Data)), m.Existed})
		}
	}
	if s.result.Package.Verdict == Pass {
		s.result.Zip = s.Zip
	} else if s.Zip != "" {
		s.warn(s.Zip + " is not written, since it would fail a check")
	}
}

// obstacles returns what an audit only warns of, or can be told to ignore, but a seal cannot go on with.
func (s *sealer) obstacles(a *analysis) (found []rule.Finding) {
	a.findings = slices.DeleteFunc(a.findings, func(f rule.Finding) bool {
		switch f.Rule {
		case rule.SeveralRoots:
			f.Hint = "A stale layer looks like a root. Name each true root with --root."
		case rule.Symlink:
			if s.Zip == "" {
				return false
			}
			if f.Mild {
				f.Hint = "Replace it with a copy, or pass --follow-symlinks to pack each link to a file as that file."
			}
		case rule.NoRoots, rule.RootMissing, rule.RootPath, rule.RootsInvalid:
		default:
			return false
		}
		found = append(found, f)
		return true
	})
	if s.definitionIsUnparsed() {
		found = append(found, seal.Unparsed(s.request.Definition.Manifest)...)
	}
	return found
}

func (s *sealer) warn(warning string) { s.result.Warnings = append(s.result.Warnings, warning) }

func (s *sealer) addWarnings(ctx context.Context, a *analysis, plan *seal.Plan) error {
	if strings.Contains(s.request.ID, "@") {
		s.warn("the spec allows @ in an id, but NVIDIA's validator refuses it")
	}
	if len(plan.Unrenewed) > 0 {
		s.warn("digests that usdreach cannot compute were kept, and no longer fit: " + words.List(plan.Unrenewed, 5))
	}
	if empty := slices.DeleteFunc(a.tree.EmptyFolders(), func(name string) bool { return !simready.IsContent(name + "/") }); len(empty) > 0 {
		s.warn("no BOM or zip carries an empty folder; if it is needed, put a .keep file in " + words.List(empty, 5))
	}
	return s.warnOfOptions(ctx, a)
}

// warnOfOptions tells whether the audit passed only by options, which do not travel with a package.
func (s *sealer) warnOfOptions(ctx context.Context, a *analysis) error {
	var used []string
	for flag, isUsed := range map[string]bool{
		"--keep": len(s.Keep) > 0, "--var": len(s.Variables) > 0, "--runtime-module": len(s.RuntimeModules) > 0,
		"--ignore": len(s.Ignore) > 0, "severity settings": len(s.Severity) > 0, "--follow-symlinks": s.FollowSymlinks,
	} {
		if isUsed {
			used = append(used, flag)
		}
	}
	if len(used) == 0 {
		return nil
	}
	plain, err := Audit(ctx, Options{Roots: a.Roots.Entries, Jobs: s.Jobs}, a.folder)
	if err == nil && plain.Verdict != Pass {
		slices.Sort(used)
		s.warn("the package passes only with " + words.List(used, len(used)) + ", which it does not carry: a plain `usdreach check` will fail this folder")
	}
	return err
}
