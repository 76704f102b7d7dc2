// Package engine does what the browser page asks for, with the same code as the commands. It knows no browser.
package engine

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/usdreach/usdreach/internal/audit"
	"github.com/usdreach/usdreach/internal/ops/examine"
	"github.com/usdreach/usdreach/reach"
	"github.com/usdreach/usdreach/web/internal/filelist"
)

// Request is the user's choices, and what to do with them.
type Request struct {
	// Command is check or audit. Without one, a sealed package is checked and anything else audited.
	Command  string   `json:"command"`
	Roots    []string `json:"roots"`
	Keep     []string `json:"keep"`
	Profiles []string `json:"profiles"`
	// Save is html, json, roots or zip. Without it, the answer is a View.
	Save string `json:"save"`
	Zip  Zip    `json:"zip"`
}

// Job is one request on some files.
type Job struct {
	Request
	files fs.FS
	// path is what the user would give a command.
	path  string
	stage atomic.Pointer[stage]
}

type stage struct {
	name  string
	bytes func() (done, total int64)
}

const (
	// looseFolder holds the files of a user who chose several things at once.
	looseFolder = "package"
	// readsAtOnce hides the wait for each slice. They all share one thread.
	readsAtOnce = 16
)

// NewJob takes one folder or file as it is named, and anything more as the contents of a folder.
func NewJob(files []filelist.File, request Request) (*Job, error) {
	if len(files) == 0 {
		return nil, errors.New("there is no file in it")
	}
	topOf := func(f filelist.File) string {
		top, _, _ := strings.Cut(f.Name, "/")
		return top
	}
	top := topOf(files[0])
	if slices.ContainsFunc(files, func(f filelist.File) bool { return topOf(f) != top }) {
		top, files = looseFolder, slices.Clone(files)
		for i := range files {
			files[i].Name = looseFolder + "/" + files[i].Name
		}
	}
	fsys, err := filelist.New(files)
	return &Job{Request: request, files: fsys, path: top}, err
}

// Do returns a *View, or writes a file to w and returns a *Saved.
func (j *Job) Do(ctx context.Context, w io.Writer) (any, error) {
	switch j.Save {
	case "":
		return j.view(ctx)
	case "roots":
		return j.saveRoots(ctx, w)
	case "zip":
		return j.saveZip(ctx, w)
	}
	return j.saveReport(ctx, w)
}

// Progress says what the job is at, and how many bytes of that are done. The total is 0 while it is not known.
func (j *Job) Progress() (name string, done, total int64) {
	s := j.stage.Load()
	if s == nil {
		return "", 0, 0
	}
	done, total = s.bytes()
	return s.name, done, total
}

// options starts a stage that goes through package reach.
func (j *Job) options(name string, files fs.FS) reach.Options {
	progress := &reach.Progress{}
	j.stage.Store(&stage{name, progress.Bytes})
	return reach.Options{FS: files, Roots: j.Roots, Keep: j.Keep, Profiles: j.Profiles, Jobs: readsAtOnce, Progress: progress}
}

// open starts a stage that needs a package's tree. The run must be closed.
func (j *Job) open(ctx context.Context, name string, files fs.FS, at string) (*examine.Run, *examine.Opened, error) {
	r, err := examine.Start(ctx, examine.Options{FS: files, Settings: audit.Settings{Roots: j.Roots, Keep: j.Keep, Profiles: j.Profiles}, Jobs: readsAtOnce})
	if err != nil {
		return nil, nil, err
	}
	j.stage.Store(&stage{name, func() (int64, int64) { return r.Pool.BytesDone.Load(), r.Pool.Bytes.Load() }})
	var o *examine.Opened
	source, err := r.Locate(ctx, at)
	if err == nil {
		o, err = r.Open(ctx, source)
	}
	if err != nil {
		r.Close()
		return nil, nil, err
	}
	r.Hold(o)
	return r, o, nil
}

// flags returns the choices as a command takes them.
func (j *Job) flags() (arguments []string) {
	for _, root := range j.Roots {
		arguments = append(arguments, "--root", root)
	}
	for _, glob := range j.Keep {
		arguments = append(arguments, "--keep", glob)
	}
	for _, name := range j.Profiles {
		arguments = append(arguments, "--profile", name)
	}
	return arguments
}

// stem is what the saved files are named after.
func (j *Job) stem() string {
	if info, err := fs.Stat(j.files, j.path); err == nil && info.IsDir() || path.Ext(j.path) == j.path {
		return j.path
	}
	return strings.TrimSuffix(j.path, path.Ext(j.path))
}
