package audit

import (
	"cmp"
	"context"
	"slices"

	"github.com/usdreach/usdreach/internal/base/work"
	contents "github.com/usdreach/usdreach/internal/content"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/gate"
	"github.com/usdreach/usdreach/internal/opens"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// opening is what decides whether the needed files open, beyond their being there.
type opening struct {
	*opens.Package
	findings []rule.Finding
	// doubt is set when a file that would name others is only a stand-in.
	doubt string
	// damaged holds the paths of the needed files that are not what they should be.
	damaged []string
}

// judgeOpening judges the arcs, and beside that looks into the needed files that have no strict reader.
func judgeOpening(ctx context.Context, pool *work.Pool, start walked, files []File) (*opening, error) {
	// A job takes a run of files, since one alone is less work than handing it over, unless it must wait for a server.
	run := 32
	if len(files) > 0 && files[0].Tree.Remote {
		run = 1
	}
	o, found := &opening{}, make([][]rule.Finding, (len(files)+run-1)/run)
	var arcsErr error
	err := pool.Each(ctx, 1+len(found), func(i int) {
		if i == 0 {
			o.Package = opens.New(ctx, pool, start.walk, rootFiles(files), start.Source == Discovered)
			o.findings, arcsErr = o.Judge()
			return
		}
		for _, file := range files[(i-1)*run : min(len(files), i*run)] {
			if fault, wrong := inspect(file.File, start.walk); wrong {
				found[i-1] = append(found[i-1], fault)
			}
		}
	})
	for _, fault := range slices.Concat(found...) {
		if fault.Rule != rule.ImageFormat {
			o.damaged = append(o.damaged, fault.File)
		}
		if o.findings = append(o.findings, fault); fault.Rule == rule.FileContent && format.Of(fault.File) != format.Leaf {
			o.doubt = cmp.Or(o.doubt, "what "+fault.File+" needs could not be read")
		}
	}
	return o, cmp.Or(err, arcsErr)
}

func rootFiles(files []File) (roots []*store.File) {
	for _, file := range files {
		if file.Status == Root {
			roots = append(roots, file.File)
		}
	}
	return roots
}

func inspect(file *store.File, walk *resolve.Walk) (rule.Finding, bool) {
	switch as := format.Of(file.Name); {
	case !walk.Needs(file):
	case as == format.Leaf && file.Special():
		return rule.Unreadable(file.Path, store.ErrSpecial), true
	case as == format.Leaf:
		return contents.Inspect(file)
	case as == format.Opaque, as == format.OBJ, as == format.MTL: // the walk has read these, but takes any bytes
		fault, _ := contents.Inspect(file)
		return fault, fault.Rule == rule.FileContent
	}
	return rule.Finding{}, false
}

// conclude adds to a result, whose files have their statuses, all that is known of how it opens.
func (o *opening) conclude(req *Request, result *Result) error {
	var names opens.Names
	for _, file := range result.Files {
		if file.Tree.Archive == nil && (file.Status == Root || file.Status == Reachable || file.Status == Companion) {
			names.Judge(file.Name)
		}
	}
	for _, mendable := range o.Mendable {
		result.Repairs = append(result.Repairs, Repair{From: mendable.From, Ref: mendable.Ref, Rule: rule.PathToken, Fix: mendable.Fix})
	}
	result.Findings = gate.Judge(o.Package, req.Profiles, append(append(result.Findings, o.findings...), names.Findings...))
	if req.Selection == nil {
		return nil
	}
	selection, err := o.Select(req.Selection)
	if err != nil {
		return err
	}
	selected := o.Selected(selection)
	for i := range result.Files {
		result.Files[i].Selected = selected[result.Files[i].File]
	}
	return nil
}
