package kind

import (
	"context"
	"fmt"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/kind/luma"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
)

// finderFolder is where macOS puts resource forks in the zips that it makes.
const finderFolder = "__MACOSX"

// Package is the files of something that may be a package.
type Package struct {
	Tree *store.Tree
	// Zip is the archive that it lies in, or nil. Whole is the tree of all the archive or folder, and Inside the
	// folder of it that Tree is, or "".
	Zip    *store.File
	Whole  *store.Tree
	Inside string
	// Roots and Extras read the roots file and the list of extras, once. Each returns nil if there is none.
	Roots  func() *simready.Roots
	Extras func() *simready.Extras

	hashedZip *digest.Job
}

// NewPackage returns the package in a folder of a tree, or in all of it if inside is "". zip may be nil.
func NewPackage(whole *store.Tree, zip *store.File, inside string) *Package {
	p := &Package{Tree: whole, Zip: zip, Whole: whole, Inside: inside}
	if inside != "" {
		p.Tree = whole.Sub(inside)
	}
	p.Roots = sync.OnceValue(func() *simready.Roots { return simready.ReadRoots(p.Tree) })
	p.Extras = sync.OnceValue(func() *simready.Extras { return simready.ReadExtras(p.Tree) })
	return p
}

// Unwrapped returns the package without the folder that wraps it in a zip, as the kind k sees it.
func (p *Package) Unwrapped(k Kind) *Package {
	if p.Zip == nil || p.Inside != "" {
		return p
	}
	if top := k.Top(p.Whole); top != "" {
		return NewPackage(p.Whole, p.Zip, top)
	}
	return p
}

// ZipFaults reports what is wrong with the package's zip as an archive.
func (p *Package) ZipFaults(hint string) []rule.Finding {
	return audit.ArchiveFindings(p.Whole, "", hint)
}

// GitFolders reports each .git below the top of a package, whose files no tree lists. In a folder it may be a
// submodule that is checked out, and never published; a zip does carry it.
func (p *Package) GitFolders(mild bool) (findings []rule.Finding) {
	for _, name := range p.Tree.GitFolders {
		if name != store.GitFolder {
			findings = append(findings, rule.Finding{
				Rule: rule.UnreachableFile, File: name, Mild: mild, Message: "is Git's own, so nothing in it was listed or verified",
				Hint: "Leave it out of what you publish, as `usdreach prune` and `usdreach seal --zip` do.",
			})
		}
	}
	return findings
}

// CompareZip holds the package's zip against a raw SHA-256. The zip is read once, however often it is compared.
func (p *Package) CompareZip(ctx context.Context, pool *work.Pool, want, whose string) ([]rule.Finding, error) {
	if p.hashedZip == nil {
		job := &digest.Job{File: p.Zip, Set: digest.Set{digest.SHA256: true}}
		if err := digest.Run(ctx, pool, []*digest.Job{job}); err != nil {
			return nil, err
		}
		p.hashedZip = job
	}
	if got := p.hashedZip.Sums[digest.SHA256]; p.hashedZip.Err == nil && got != want {
		return otherZip(fmt.Sprintf("the zip's SHA-256 is %x, but %s is %x", got, whose, want)), nil
	}
	return nil, p.hashedZip.Err
}

func otherZip(message string) []rule.Finding {
	return []rule.Finding{{Rule: rule.LumaChecksum, Message: message, Hint: "Fetch the zip again, or publish the change as a new version."}}
}

// wrapperOf returns the one folder that holds all of a zip's files, or "". The Finder's own folder does not count.
func wrapperOf(zip *store.Tree) (wrapper string) {
	for _, file := range zip.Files {
		switch top, _, inFolder := strings.Cut(file.Name, "/"); {
		case top == finderFolder:
		case !inFolder || wrapper != "" && top != wrapper:
			return ""
		default:
			wrapper = top
		}
	}
	return wrapper
}

// isOwnFolder recognises the folders that are part of a package, and so wrap none.
func isOwnFolder(name string) bool {
	return name == luma.RuntimeFolder || name == simready.MetadataFolder
}
