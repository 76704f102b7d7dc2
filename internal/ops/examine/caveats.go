package examine

import (
	"context"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
)

const readAllHint = "--read-all downloads and verifies every byte."

// vouchFor unpacks the needed entries of a zip against their CRCs, and notes what the result does not rest on.
// result may be nil. A file that the findings so far call unreadable is not reported again.
func (r *Run) vouchFor(ctx context.Context, o *Opened, result *audit.Result, sofar []rule.Finding) ([]rule.Finding, error) {
	findings := o.Caveats()
	if result == nil || r.NoHash || o.Zip == nil && !r.ReadAll {
		return findings, nil
	}
	reported := map[string]bool{}
	for _, f := range sofar {
		if f.Rule.Has(rule.LeavesIncomplete) {
			reported[f.File] = true
		} else if f.Rule == rule.LumaArchive {
			reported[f.Target] = true
		}
	}
	var unread []*store.File
	for _, file := range result.Files {
		// The entries of a usdz in a zip are covered by the zip's own CRC.
		if isNeeded := file.Status == audit.Root || file.Status == audit.Reachable; isNeeded && file.Unverified() &&
			!reported[file.Path] && (file.Tree.Archive == nil || r.ReadAll) {
			unread = append(unread, file.File)
		}
	}
	if len(unread) > 0 && o.Tree.Remote && !r.ReadAll {
		return append(findings, rule.Finding{
			Rule: rule.NotVerified, Hint: readAllHint,
			Message: words.Count(len(unread), "needed file") + " of the zip could still be damaged, as only parts were downloaded",
		}), nil
	}
	damaged, err := digest.Damaged(ctx, r.Pool, unread)
	for _, job := range damaged {
		findings = append(findings, rule.Unreadable(job.File.Path, job.Err))
	}
	return findings, err
}

// Caveats notes what a server's word stood in for, and what a server without a listing cannot show.
func (o *Opened) Caveats() (notes []rule.Finding) {
	if !o.Tree.Remote {
		return nil
	}
	vouched := 0
	for _, file := range o.Tree.Files {
		if file.Vouched() {
			vouched++
		}
	}
	if o.Zip != nil && o.Zip.Vouched() {
		vouched++
	}
	if vouched > 0 {
		notes = append(notes, rule.Finding{
			Rule: rule.NotVerified, Hint: readAllHint,
			Message: "the SHA-256 of " + words.Count(vouched, "file") + " was taken from the listing, and so rests on the server's word",
		})
	}
	if o.Place.unlisted {
		unseen := "a file that the BOM does not list cannot be seen"
		if o.Layer != "" {
			unseen = "paths were tried as they are written, with tiles up to 1100; other patterns find no files"
		}
		notes = append(notes, rule.Finding{
			Rule: rule.NotVerified, Message: "the server lists no folder, so " + unseen,
			Hint: "To see every file, give the package's hf:// or s3:// address, or its zip.",
		})
	}
	return notes
}
