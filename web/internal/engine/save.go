package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/report"
	"github.com/usdreach/usdreach/reach"
)

// Saved describes a file that was written, or says why there is none.
type Saved struct {
	// Name is empty if nothing was written.
	Name string `json:"name"`
	// Why says in one sentence why there is none.
	Why string `json:"why"`
	// Notes says what was done, or what stands in the way.
	Notes []string `json:"notes"`
	// Commands do the same in a terminal.
	Commands []string `json:"commands"`
}

func (s *Saved) notef(format string, args ...any) {
	s.Notes = append(s.Notes, words.Printable(fmt.Sprintf(format, args...)))
}

// noteErrors lists the first error of each rule.
func (s *Saved) noteErrors(findings []reach.Finding) {
	var rules []string
	counts := map[string]int{}
	for _, f := range findings {
		if f.Severity == reach.Error {
			counts[f.Rule]++
		}
	}
	for _, f := range findings {
		if f.Severity != reach.Error || slices.Contains(rules, f.Rule) {
			continue
		}
		rules = append(rules, f.Rule)
		more := ""
		if counts[f.Rule] > 1 {
			more = " (and " + words.Number(int64(counts[f.Rule]-1)) + " more like it)"
		}
		s.notef("%s%s. %s", strings.TrimPrefix(f.File+": "+f.Message, ": "), more, forThePage(f.Hint))
	}
}

func (j *Job) command(arguments ...string) string {
	return report.CommandLine(append(arguments, j.flags()...))
}

func (j *Job) saveReport(ctx context.Context, w io.Writer) (*Saved, error) {
	at := slices.IndexFunc(report.Formats, func(f report.Format) bool { return f.Name == j.Save })
	if at < 0 {
		return nil, errors.New("there is no format " + j.Save)
	}
	writer := report.Formats[at].New(w, report.Settings{Flags: j.flags()})
	if err := cmp.Or(j.examine(ctx, report.Formats[at].Edges, writer.Package), writer.Close()); err != nil {
		return nil, err
	}
	name := j.stem() + "-report." + j.Save
	return &Saved{Name: name, Commands: []string{j.command(j.Command, j.path, "--format", j.Save, "--output", name)}}, nil
}

func (j *Job) saveRoots(ctx context.Context, w io.Writer) (*Saved, error) {
	folder, err := j.unpack(ctx)
	if err != nil {
		return nil, err
	}
	defer folder.close()
	roots, err := reach.InferRoots(ctx, reach.RootsOptions{Options: j.options("Following the paths", folder.files)}, folder.name)
	if err != nil {
		return nil, err
	}
	saved := &Saved{}
	if roots.Document == "" {
		saved.noteErrors(roots.Findings)
		return saved, nil
	}
	saved.Name, saved.Commands = simready.RootsName, []string{j.command("roots", folder.name, "--write")}
	saved.notef("It lists %s. Put it in a folder named %s at the top of your package.", words.List(roots.Entries, 3), simready.MetadataFolder)
	_, err = io.WriteString(w, roots.Document)
	return saved, err
}
