package simready

import (
	"context"
	"strings"

	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
)

type verifier struct {
	tree       *store.Tree
	pool       *work.Pool
	noHash     bool
	definition *Definition
	metadata   map[string]*manifest.Manifest
	bomPaths   map[string]bool
	findings   []rule.Finding
}

// Lists holds the roots file and the list of extras, already judged. Each may be nil.
type Lists struct {
	Roots  *Roots
	Extras *Extras
}

// Verify holds the manifests against the specs and the content, and returns the package's id. With noHash, no
// content is read.
func Verify(ctx context.Context, pool *work.Pool, tree *store.Tree, lists Lists, noHash bool) (string, []rule.Finding, error) {
	v := &verifier{tree: tree, pool: pool, noHash: noHash, metadata: map[string]*manifest.Manifest{}}
	v.readDefinition()
	names := MetadataFiles(tree)
	for _, name := range names {
		switch {
		case name == RootsName && lists.Roots != nil:
			v.metadata[name] = lists.Roots.Manifest
		case name == ExtrasName && lists.Extras != nil:
			if v.metadata[name] = lists.Extras.Manifest; IsDisowned(v.definition) {
				v.findings = append(v.findings, disownedExtras())
			}
		default:
			v.metadata[name] = ReadMetadata(tree, name)
		}
	}
	v.verifyRegistrations()
	content, err := v.verifyContent(ctx)
	if err != nil {
		return "", nil, err
	}
	v.definition.verifyHashes(content)
	v.findings = append(v.findings, v.definition.Findings...)
	for _, name := range names {
		if !IsWrittenBySeal(name) {
			JudgeMetadata(v.metadata[name], content)
		}
		v.findings = append(v.findings, v.metadata[name].Findings...)
	}
	return v.definition.ID, append(v.findings, NestedDefinitions(tree)...), nil
}

func (v *verifier) readDefinition() {
	m := Read(v.tree, DefinitionName)
	if m == nil {
		hint := "Run `usdreach seal` to make it a package, or `usdreach audit` to look at it as a working folder."
		if other := v.tree.FindFolded(DefinitionName); len(other) > 0 && other[0].File != nil {
			hint = "The name must be in lower case: rename " + other[0].Name + "."
		}
		m = &manifest.Manifest{Findings: []rule.Finding{{
			Rule: rule.DefinitionMissing, Target: DefinitionName, Message: "there is no " + DefinitionName + " at the top", Hint: hint,
		}}}
	}
	v.definition = JudgeDefinition(m)
}

// NestedDefinitions reports each further definition in a package.
func NestedDefinitions(tree *store.Tree) (findings []rule.Finding) {
	for _, file := range tree.Files {
		if IsNestedDefinition(file.Name) && IsContent(file.Name) {
			findings = append(findings, rule.Finding{
				Rule: rule.DefinitionNested, File: file.Path, Message: "is a second package definition",
				Hint: "Move the inner package out. To make its files part of this one, move out only its definition and .metadata.",
			})
		}
	}
	return findings
}

func (v *verifier) verifyRegistrations() {
	for _, r := range v.definition.Registered {
		switch m := v.metadata[r.Name]; {
		case m == nil:
			hint := resealHint
			if strings.ContainsAny(r.Name, `/\`) {
				hint = "Register the file's name alone, without its folder."
			}
			r.Entry.Member("name").Report(rule.MetadataMissing, r.Name+" is registered, but is not in "+MetadataFolder, hint)
		case m.Data != nil:
			if difference := mismatchOf(r.Sums, m.Data); difference != "" {
				v.findings = append(v.findings, rule.Finding{
					Rule: rule.MetadataModified, File: m.Path, Message: "changed after sealing: its " + difference, Hint: changedHint(r.Sums, m.Data),
				})
			}
		}
	}
}

// verifyContent returns the buffer of the content hash, or nil if that is not known.
func (v *verifier) verifyContent(ctx context.Context) ([]byte, error) {
	d := v.definition
	listKnown := d.Root != nil && (d.Root.Get("metadata") == nil || d.Root.Get("metadata").Type() == jsondoc.Array)
	if bom := v.metadata[BOMName]; bom != nil {
		if listKnown && !d.Registers(BOMName) {
			d.Top().Member("metadata").Report(rule.BOMUnregistered, "metadata does not list the BOM, so the package hash does not cover it",
				"Run `usdreach seal`.")
		}
		return v.verifyBOM(ctx, bom)
	}
	if d.Registers(BOMName) {
		return nil, nil // it is reported missing, and it alone says what was sealed
	}
	if d.Root != nil {
		v.findings = append(v.findings, rule.Finding{
			Rule: rule.BOMAbsent, Target: BOMPath, Message: "the package has no bill of materials, so single files cannot be verified",
			Hint: "Run `usdreach seal`.",
		})
	}
	if v.noHash || !v.anyClaimsContent() {
		return nil, nil
	}
	return v.hashContent(ctx)
}

func (v *verifier) anyClaimsContent() bool {
	for _, m := range v.metadata {
		if m.Root.Get("content_hash") != nil {
			return true
		}
	}
	return v.definition.ContentHash != digest.Sums{} || v.definition.PackageHash != digest.Sums{}
}

func (v *verifier) hashContent(ctx context.Context) ([]byte, error) {
	content := Content(v.tree)
	named, faults, err := HashFiles(ctx, v.pool, content)
	if err != nil {
		return nil, err
	}
	buffer := ContentBuffer(named)
	if len(faults) == 0 && mismatchOf(v.definition.ContentHash, buffer) != "" {
		faults = Pointers(content)
	}
	if v.findings = append(v.findings, faults...); len(faults) > 0 {
		return nil, nil
	}
	return buffer, nil
}

// HashFiles takes the SHA-256 of each file, and reports those that cannot be read.
func HashFiles(ctx context.Context, pool *work.Pool, files []*store.File) ([]Named, []rule.Finding, error) {
	jobs := make([]*digest.Job, len(files))
	for i, file := range files {
		jobs[i] = &digest.Job{File: file, Set: digest.Set{digest.SHA256: true}}
	}
	return HashJobs(ctx, pool, jobs)
}

// HashJobs is HashFiles for jobs that may ask for further digests.
func HashJobs(ctx context.Context, pool *work.Pool, jobs []*digest.Job) (named []Named, faults []rule.Finding, err error) {
	if err := digest.Run(ctx, pool, jobs); err != nil {
		return nil, nil, err
	}
	for _, job := range jobs {
		if named = append(named, Named{job.File.Name, job.Sums[digest.SHA256]}); job.Err != nil {
			faults = append(faults, rule.Unreadable(job.File.Path, job.Err))
		}
	}
	return named, faults, nil
}

// Pointers reports those of the files that are Git LFS pointers.
func Pointers(files []*store.File) (findings []rule.Finding) {
	for _, file := range files {
		if file.IsPointer() {
			findings = append(findings, rule.Pointer(file.Path))
		}
	}
	return findings
}
