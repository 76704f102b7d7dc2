package reach

import (
	"context"

	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/pull"
)

// PullReport is the outcome of Pull.
type PullReport struct {
	SchemaVersion int `json:"schema_version"`
	// Verdict is Incomplete if something could not be downloaded, so that another run may finish the job. It is Fail
	// if a file was refused, or the roots need one that is not there.
	Verdict Verdict `json:"verdict"`
	// Path is the URL without any secret.
	Path string `json:"path"`
	To   string `json:"to"`
	// Files holds those that now lie in To, whichever run brought them.
	Files    []PulledFile `json:"files"`
	Findings []Finding    `json:"findings"`
}

// PulledFile is a file that has arrived.
type PulledFile struct {
	Path string `json:"path"`
	Size int64  `json:"size"`
	// Downloaded is how many bytes this run fetched of it.
	Downloaded int64 `json:"downloaded"`
	// Verified is false where neither a manifest, a listing nor a zip gave a digest, so that only its size is proven.
	Verified bool `json:"verified"`
}

// Pull downloads the folder or zip at a URL into dir, or only what Options.Roots or a layer at the URL need. It goes
// on where an earlier run stopped, replaces no file, and gives none its name before it is verified.
func Pull(ctx context.Context, opts Options, url, dir string) (*PullReport, error) {
	return run(ctx, opts, func(r *examine.Run) (*PullReport, error) {
		result, err := pull.To(ctx, r, url, dir)
		if err != nil {
			return nil, err
		}
		judged := r.Weigh(result.Findings, result.Binding...)
		report := &PullReport{
			SchemaVersion: SchemaVersion, Verdict: Verdict(judged.Verdict), Path: result.Path, To: examine.Display(dir),
			Files: []PulledFile{}, Findings: publicFindings(judged, nil),
		}
		for _, file := range result.Files {
			report.Files = append(report.Files, PulledFile{file.Name, file.Size, file.Downloaded, file.Verified})
		}
		return report, nil
	})
}
