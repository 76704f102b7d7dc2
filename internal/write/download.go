package write

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/internal/store"
)

// partsFolder holds what is not yet verified, and outlives a run that does not finish.
const (
	partsFolder = store.TemporaryPrefix + "pull"
	journalName = partsFolder + "/done"
)

// Downloads is a folder that files arrive in one by one. Each is written as a part, which a later run can go on with,
// and never takes the place of anything.
type Downloads struct {
	dir   string
	root  *os.Root
	leave func()
	// naming keeps two names that this disk takes for one from both finding it free.
	naming  sync.Mutex
	journal *os.File
	noted   map[string]bool
}

// OpenDownloads makes a folder if it is not there, and locks it.
func OpenDownloads(dir string) (_ *Downloads, err error) {
	d := &Downloads{dir: dir, noted: map[string]bool{}}
	if err = os.MkdirAll(dir, 0o777); err == nil {
		d.root, err = os.OpenRoot(dir)
	}
	if err != nil {
		return nil, &WriteError{dir, err}
	}
	if d.leave, err = enter(d.root, partsFolder); err != nil {
		store.CloseReader(d.root)
		return nil, &WriteError{dir, err}
	}
	notes, _ := d.root.ReadFile(journalName) // without it, files are compared again
	for note := range strings.SplitSeq(string(notes), "\n") {
		d.noted[note] = true
	}
	return d, nil
}

// Close unlocks the folder. Once all is finished, no part is kept.
func (d *Downloads) Close(finished bool) {
	if d.journal != nil {
		store.CloseReader(d.journal)
	}
	if finished {
		_ = clearOut(d.root, partsFolder) // what stays is named as litter by a check
	}
	d.leave()
	store.CloseReader(d.root)
}

func (d *Downloads) failed(name string, err error) error {
	if err == nil {
		return nil
	}
	return writeError(filepath.Join(d.dir, filepath.FromSlash(name)), err)
}

// ErrTaken says that a name is not free, and is no regular file.
var ErrTaken = errors.New("something else has its name")

// Existing opens the file that has a name already. It returns nil if the name is free.
func (d *Downloads) Existing(name string) (io.ReadCloser, fs.FileInfo, error) {
	info, err := d.root.Lstat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil, nil
	case err == nil && !info.Mode().IsRegular():
		return nil, nil, ErrTaken
	case err != nil:
		return nil, nil, d.failed(name, err)
	}
	file, err := d.root.Open(name)
	if err != nil {
		return nil, nil, d.failed(name, err)
	}
	return file, info, nil
}

// Noted reports whether an earlier run that did not finish made this note.
func (d *Downloads) Noted(note string) bool { return d.noted[note] }

// Note leaves one line for the next run. If it is lost, that run only has more to do.
func (d *Downloads) Note(note string) {
	d.naming.Lock()
	defer d.naming.Unlock()
	if d.journal == nil {
		d.journal, _ = d.root.OpenFile(journalName, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	}
	_, _ = d.journal.WriteString(note + "\n")
}

// Mkdir makes a folder and those above it.
func (d *Downloads) Mkdir(name string) error { return d.failed(name, d.root.MkdirAll(name, 0o777)) }

// Part is a file on its way. Reading it gives what it holds so far, and writing adds to that.
type Part struct {
	in          *Downloads
	file        *os.File
	eager       eagerFile
	name, final string
}

// Part opens the part that has a key, for the file that is to be called name.
func (d *Downloads) Part(key, name string) (*Part, error) {
	p := &Part{in: d, name: path.Join(partsFolder, key), final: name}
	err := step("create", func() (err error) {
		p.file, err = d.root.OpenFile(p.name, os.O_RDWR|os.O_CREATE, 0o666)
		return err
	})
	p.eager.file = p.file
	return p, d.failed(name, err)
}

func (p *Part) Read(b []byte) (int, error) {
	n, err := p.file.Read(b)
	if err == io.EOF {
		return n, err
	}
	return n, p.in.failed(p.final, err)
}

// Fill adds all of r. It fails with a *ReadError or a *WriteError.
func (p *Part) Fill(r io.Reader) error {
	return p.in.failed(p.final, step("write", func() error { return copyAll(&p.eager, namedReader{r, p.final}) }))
}

// Empty drops what the part holds.
func (p *Part) Empty() error {
	_, err := p.file.Seek(0, io.SeekStart)
	return p.in.failed(p.final, errors.Join(err, p.file.Truncate(0)))
}

// Close leaves the part for another run, unless it is empty. It does nothing after Name.
func (p *Part) Close() error {
	if info, err := p.file.Stat(); err == nil && p.file.Close() == nil && info.Size() == 0 {
		return p.in.root.Remove(p.name)
	}
	return nil
}

// Name gives the part its final name, or fails with ErrTaken.
func (p *Part) Name() (fs.FileInfo, error) {
	d := p.in
	if err := errors.Join(step("sync", func() error { return unlessRefused(p.file.Sync()) }), p.file.Close(), d.root.MkdirAll(path.Dir(p.final), 0o777)); err != nil {
		return nil, d.failed(p.final, err)
	}
	d.naming.Lock()
	defer d.naming.Unlock()
	if _, err := d.root.Lstat(p.final); err == nil {
		return nil, ErrTaken
	}
	if err := rename(d.root, p.name, p.final); err != nil {
		return nil, d.failed(p.final, err)
	}
	info, err := d.root.Lstat(p.final)
	return info, d.failed(p.final, err)
}
