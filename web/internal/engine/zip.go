package engine

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/internal/ops/fix"
	"github.com/usdreach/usdreach/internal/ops/prune"
	"github.com/usdreach/usdreach/internal/ops/seal"
	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/write"
	"github.com/usdreach/usdreach/reach"
	"github.com/usdreach/usdreach/web/internal/filelist"
)

// Zip says what to do to the package on its way into a zip.
type Zip struct {
	// Mend makes the sure changes to paths, and Guess those too that one file fits best.
	Mend    bool   `json:"mend"`
	Guess   bool   `json:"guess"`
	Prune   bool   `json:"prune"`
	Seal    bool   `json:"seal"`
	ID      string `json:"id"`
	License string `json:"license"`
}

// draft is the package as a folder that exists only as a list. Each step replaces the list, and reads through the last.
type draft struct {
	name  string
	files fs.FS
	runs  []*examine.Run
}

func (d *draft) become(files []*store.File) (err error) {
	listed := make([]filelist.File, len(files))
	for i, file := range files {
		listed[i] = filelist.File{Name: d.name + "/" + file.Name, Size: file.Size, Content: file}
	}
	d.files, err = filelist.New(listed)
	return err
}

func (d *draft) close() {
	for _, r := range d.runs {
		r.Close()
	}
}

// step opens the draft as it stands.
func (j *Job) step(ctx context.Context, name string, d *draft) (*examine.Run, *examine.Opened, error) {
	r, o, err := j.open(ctx, name, d.files, d.name)
	if err == nil {
		d.runs = append(d.runs, r)
	}
	return r, o, err
}

// unpack makes a folder of a folder, a zip or one layer.
func (j *Job) unpack(ctx context.Context) (*draft, error) {
	r, o, err := j.open(ctx, "Listing the files", j.files, j.path)
	if err != nil {
		return nil, err
	}
	d := &draft{name: j.stem(), runs: []*examine.Run{r}}
	// A copy would silently lack an entry that is a link, stands twice or climbs out.
	if len(o.Tree.Links) > 0 || slices.ContainsFunc(o.ZipFaults(kind.RezipHint), func(f rule.Finding) bool { return !f.Mild }) {
		err = fmt.Errorf("%s has links or faulty entries, which a copy would lose: unpack it, and choose the folder", j.path)
	} else {
		err = d.become(o.Tree.Files)
	}
	if err != nil {
		d.close()
		return nil, err
	}
	return d, nil
}

func (j *Job) saveZip(ctx context.Context, w io.Writer) (*Saved, error) {
	d, err := j.unpack(ctx)
	if err != nil {
		return nil, err
	}
	defer d.close()
	saved, at := &Saved{}, d.name
	if j.Zip.Mend || j.Zip.Guess {
		if err := j.mend(ctx, d, saved); err != nil {
			return nil, err
		}
	}
	if j.Zip.Prune {
		if refusal, err := j.prune(ctx, d, saved); refusal != nil || err != nil {
			return refusal, err
		}
		at += "-pruned"
		saved.Commands = append(saved.Commands, j.command("prune", d.name, "--to", at))
	}
	if j.Zip.Seal {
		return j.seal(ctx, d, w, saved, at)
	}
	audited, err := reach.Audit(ctx, j.options("Looking at the copy", d.files), d.name)
	if err != nil {
		return nil, err
	}
	saved.notef("The copy is not sealed. It has %s", report.Summary(&audited.Packages[0]))
	if audited.Verdict != reach.Pass && j.Zip.Prune {
		saved.notef("Keep the original until its errors are mended: it may hold what they miss.")
	}
	r, o, err := j.step(ctx, "Writing the zip", d)
	if err != nil {
		return nil, err
	}
	saved.Name = d.name + "-copy.zip"
	return saved, write.ZipTo(ctx, r.Pool, w, nil, o.Tree.Files)
}

// changesListed bounds the notes on each kind of change.
const changesListed = 12

// mend lists the guesses, which the user should look over, and the changes that cannot be made.
func (j *Job) mend(ctx context.Context, d *draft, saved *Saved) error {
	r, o, err := j.step(ctx, "Mending the paths", d)
	if err != nil {
		return err
	}
	plan, err := fix.Prepare(ctx, r, o, fix.Request{Guess: j.Zip.Guess})
	if err != nil {
		return err
	}
	saved.notef("Mended %s.", words.Count(len(plan.Changes), "path"))
	guesses := slices.DeleteFunc(slices.Clone(plan.Changes), func(c fix.Change) bool { return c.Sure })
	for _, c := range guesses[:min(changesListed, len(guesses))] {
		saved.notef("Guessed that %s in %s means %s.", c.Old, c.File, c.New)
	}
	for _, c := range plan.Skipped[:min(changesListed, len(plan.Skipped))] {
		saved.notef("Could not mend %s in %s: %s.", c.Old, c.File, c.Obstacle)
	}
	if rest := max(0, len(guesses)-changesListed) + max(0, len(plan.Skipped)-changesListed); rest > 0 {
		saved.notef("There are %s more like these.", words.Number(int64(rest)))
	}
	arguments := []string{"fix", d.name, "--write"}
	if j.Zip.Guess {
		arguments = append(arguments, "--guess")
	}
	saved.Commands = append(saved.Commands, j.command(arguments...))
	return d.become(plan.Tree.Files)
}

// prune returns why the draft cannot be pruned, if it cannot.
func (j *Job) prune(ctx context.Context, d *draft, saved *Saved) (*Saved, error) {
	r, o, err := j.step(ctx, "Finding the spare files", d)
	if err != nil {
		return nil, err
	}
	plan, err := prune.Prepare(ctx, r, o, false)
	if err != nil {
		return nil, err
	}
	if !plan.Possible {
		return refusal("No file can be left out while something needed cannot be read.", r, plan.Report), nil
	}
	saved.notef("Left out %s.", words.Count(len(plan.Left), "spare file"))
	if len(plan.Kept) > 0 {
		saved.notef("Kept %s that no root reaches, since something in the package could mean them.", words.Count(len(plan.Kept), "file"))
	}
	return nil, d.become(plan.Files)
}

func (j *Job) seal(ctx context.Context, d *draft, w io.Writer, saved *Saved, at string) (*Saved, error) {
	r, o, err := j.step(ctx, "Sealing and writing the zip", d)
	if err != nil {
		return nil, err
	}
	plan, err := seal.Prepare(ctx, r, o, seal.Request{ID: j.Zip.ID, License: j.Zip.License, ForZip: true})
	if err != nil {
		return nil, err
	}
	if !plan.Passes {
		return refusal("Only a package without errors can be sealed. These would be left:", r, plan.Report), nil
	}
	saved.Name = plan.Sealed.ID + ".zip"
	saved.notef("Sealed %s as %s.", words.Count(len(plan.Content), "file"), plan.Sealed.ID)
	for _, warning := range plan.Warnings {
		saved.notef("Note that %s.", warning)
	}
	saved.Commands = append(saved.Commands, j.command("seal", at, "--id", plan.Sealed.ID, "--license", plan.License, "--zip", saved.Name))
	return saved, write.ZipTo(ctx, r.Pool, w, plan.Manifests, plan.Content)
}

func refusal(why string, r *examine.Run, examined *examine.Report) *Saved {
	var findings []reach.Finding
	for _, f := range r.Weigh(examined.Findings, examined.Binding...).Findings {
		findings = append(findings, reach.Finding{Rule: f.Rule.ID, Severity: reach.Severity(f.Severity), File: f.File, Message: f.Message, Hint: f.Hint})
	}
	saved := &Saved{Why: why}
	saved.noteErrors(findings)
	return saved
}
