package reach

import (
	"cmp"
	"context"
	"encoding/hex"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/digest"
	"github.com/usdreach/usdreach/internal/finding"
	"github.com/usdreach/usdreach/internal/publish"
	"github.com/usdreach/usdreach/internal/simready"
	"github.com/usdreach/usdreach/internal/words"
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
	Zip     string    `json:"zip,omitempty"`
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
	request publish.Request
	result  SealReport
}

func (s *sealer) readRequest(a *analysis) error {
	req := publish.Request{ID: s.ID, License: s.License, Description: s.Description, Force: s.Force}
	if m := simready.Read(a.tree, simready.DefinitionName); m != nil {
		req.Definition = simready.JudgeDefinition(m)
		req.ID, req.License = cmp.Or(req.ID, req.Definition.ID), cmp.Or(req.License, req.Definition.License)
	}
	switch complaint := simready.JudgeID(req.ID); {
	case req.ID == "":
		return usage("%s has no package id yet: give one with --id, such as com.acme.props.crate.1", a.shown)
	case complaint != "":
		return usage("the id %q %s", req.ID, complaint)
	case strings.TrimSpace(req.License) == "":
		return usage("%s has no licence yet: give one with --license, such as CC-BY-4.0", a.shown)
	case s.Zip != "" && (within(s.Zip, a.folder) || within(a.folder, publish.Beside(s.Zip))):
		return usage("the zip %s must lie outside %s", s.Zip, a.shown)
	case s.Zip != "" && isFolder(s.Zip):
		return usage("the zip %s is a folder", s.Zip)
	}
	s.request, s.result.ID, s.result.License = req, req.ID, req.License
	return nil
}

func (s *sealer) seal(ctx context.Context, a *analysis) error {
	if s.result.Package = a.report(true, s.obstacles(a)...); s.result.Package.Verdict != Pass {
		return nil
	}
	s.request.Roots, s.request.Declared = a.Roots.Entries, a.declared
	plan, err := publish.Seal(ctx, a.pool, a.tree, s.request)
	if err != nil {
		return err
	}
	if s.result.Package = a.report(false, slices.Concat(plan.Refusals, plan.Remarks)...); len(plan.Refusals) > 0 {
		s.result.Package.Verdict = s.result.Package.Verdict.Worse(Fail)
		return nil
	}
	if err := s.addWarnings(ctx, a); err != nil {
		return err
	}
	d := plan.Definition
	s.result.Sealed, s.result.ID, s.result.Zip = true, d.ID, s.Zip
	s.result.ContentHash = hex.EncodeToString([]byte(d.ContentHash[digest.SHA256]))
	s.result.PackageHash = hex.EncodeToString([]byte(d.PackageHash[digest.SHA256]))
	for _, m := range plan.Manifests {
		if !m.Unchanged {
			s.result.Written = append(s.result.Written, Written{m.Path, int64(len(m.Data)), m.Existed})
		}
	}
	if s.DryRun {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := publish.Store(a.folder, plan.Manifests); err != nil || s.Zip == "" {
		return err
	}
	return publish.Zip(ctx, a.pool, s.Zip, plan.Manifests, simready.Content(a.tree))
}

// obstacles returns what an audit only warns of, or can be told to ignore, but a seal cannot go on with.
func (s *sealer) obstacles(a *analysis) (found []finding.Finding) {
	a.findings = slices.DeleteFunc(a.findings, func(f finding.Finding) bool {
		switch f.Rule {
		case finding.SeveralRoots:
			f.Hint = "A stale layer looks like a root. Name each true root with --root."
		case finding.Symlink:
			if s.Zip == "" || !f.Mild {
				return false
			}
		case finding.NoRoots, finding.RootMissing, finding.RootPath, finding.RootsInvalid:
		default:
			return false
		}
		found = append(found, f)
		return true
	})
	return found
}

func (s *sealer) addWarnings(ctx context.Context, a *analysis) error {
	if strings.Contains(s.request.ID, "@") {
		s.result.Warnings = append(s.result.Warnings, "the spec allows @ in an id, but NVIDIA's validator refuses it")
	}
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
		s.result.Warnings = append(s.result.Warnings,
			"the package passes only with "+words.List(used, len(used))+", which it does not carry: a plain `usdreach check` will fail it")
	}
	return err
}
