package collect

import (
	"context"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/base/work"
	"github.com/usdreach/usdreach/internal/store"
)

// A name in the disk's tree is an absolute path without its leading slash. On Windows it starts with a drive, or with
// uncFolder and then a server and a share.
const uncFolder = "UNC"

func nameOf(absolute string) string {
	name := filepath.ToSlash(absolute)
	if runtime.GOOS == "windows" {
		if name = strings.TrimPrefix(name, "//?/"); strings.HasPrefix(name, "//") {
			name = uncFolder + name[1:]
		} else if len(name) > 1 && name[1] == ':' {
			name = strings.ToUpper(name[:1]) + name[1:]
		}
	}
	return path.Join(".", path.Clean("/"+name))
}

func pathOf(name string) string {
	if runtime.GOOS != "windows" {
		return path.Clean("/" + name)
	}
	if share, ok := strings.CutPrefix(name, uncFolder+"/"); ok {
		return filepath.FromSlash("//" + share)
	}
	return filepath.Clean(name + "/")
}

// isImaginary reports whether a folder of the tree stands above the drives and shares of Windows.
func isImaginary(folder string) bool {
	return runtime.GOOS == "windows" && (folder == "." || folder == uncFolder || path.Dir(folder) == uncFolder)
}

// disk is every file of the machine as a back end, of which only the folders that were asked for show anything.
// A link stands for what it leads to. A walk notes what it looks for, and widen then lists those folders.
type disk struct {
	pool *work.Pool
	// servers is set with --download.
	servers *servers
	mu      sync.Mutex
	// asked holds the names that were looked up since the last widen, and whether all below them was meant.
	asked map[string]bool
	// listed holds whole folders, and passed the subfolders that lead to them, by their parent.
	listed map[string]listing
	passed map[string]map[string]bool
	links  map[string]bool
	// names holds the bare names in each folder on the way, by their folded form.
	names map[string]map[string][]string
	// below holds the folders that are listed to any depth, and cut those of them that hold too much for that.
	below, cut map[string]bool
	// routes holds the names by which links have led to each real folder.
	routes map[string][]string
	// entersHidden has that include dot folders, other than Git's.
	entersHidden bool
}

type listing struct {
	entries []store.Entry
	err     error
}

func newDisk(pool *work.Pool) *disk {
	return &disk{
		pool: pool, asked: map[string]bool{}, listed: map[string]listing{}, passed: map[string]map[string]bool{},
		links: map[string]bool{}, names: map[string]map[string][]string{}, below: map[string]bool{}, cut: map[string]bool{},
		routes: map[string][]string{},
	}
}

func (d *disk) List(folder string) ([]store.Entry, error) {
	l, passed := d.listed[folder], maps.Clone(d.passed[folder])
	entries := slices.Clone(l.entries)
	for _, e := range entries {
		delete(passed, e.Name)
	}
	for name := range passed {
		entries = append(entries, store.Entry{Name: name, Mode: fs.ModeDir})
	}
	return append(entries, d.servers.list(folder)...), l.err
}

func (d *disk) Open(name string) (io.ReadCloser, error) {
	if file := d.servers.file(name); file != nil {
		return file.Open()
	}
	return store.Disk("").Open(pathOf(name))
}

func (d *disk) OpenAt(name string) (store.ReaderAtCloser, error) {
	if file := d.servers.file(name); file != nil {
		return file.OpenAt()
	}
	return store.Disk("").OpenAt(pathOf(name))
}

// tree returns what is listed so far.
func (d *disk) tree(ctx context.Context) (*store.Tree, error) {
	tree, err := store.Open(ctx, d.pool, d, ".", store.Options{})
	if err == nil {
		tree.Watch(func(name string, below bool) {
			if below || tree.File(name) == nil {
				d.ask(name, below)
			}
		})
	}
	return tree, err
}

func (d *disk) ask(name string, below bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.asked[name] = d.asked[name] || below
}

// mostBelow bounds the entries that are listed below one folder, which may be a whole home directory.
const mostBelow = 50_000

// widen lists what was asked for, and reports whether any of it is new.
func (d *disk) widen(ctx context.Context) (bool, error) {
	before, asked := len(d.listed), d.asked
	d.asked = map[string]bool{}
	fetched, err := d.servers.fetch(ctx, asked)
	if err != nil {
		return false, err
	}
	var folders, deep []string
	for _, name := range slices.Sorted(maps.Keys(asked)) {
		folders = append(folders, d.find(path.Dir(name))...)
		own := d.find(name)
		if folders = append(folders, own...); asked[name] {
			deep = append(deep, own...)
		}
	}
	if err := d.list(ctx, folders); err != nil {
		return false, err
	}
	for _, top := range deep {
		if !d.below[top] {
			d.below[top] = true
			if err := d.listBelow(ctx, top); err != nil {
				return false, err
			}
		}
	}
	return fetched || len(d.listed) > before, nil
}

// find returns the folders that a name means: the one that is spelled so, or else those that differ in case.
func (d *disk) find(name string) (folders []string) {
	if _, listed := d.listed[name]; listed || name == "." || isImaginary(name) || d.passed[name] != nil {
		return []string{name}
	}
	base := path.Base(name)
	for _, parent := range d.find(path.Dir(name)) {
		spellings := d.namesIn(parent)[words.Fold(base)]
		// A folder that cannot be listed may still be passed, and Windows has short names that no listing shows.
		if len(spellings) == 0 || slices.Contains(spellings, base) {
			spellings = []string{base}
		}
		for _, spelling := range spellings {
			if info, err := os.Stat(pathOf(path.Join(parent, spelling))); err == nil && info.IsDir() {
				folders = append(folders, path.Join(parent, spelling))
			}
		}
	}
	return folders
}

// namesIn reads names only: a stat of each neighbour of /mnt/assets could wait for a server that is gone.
func (d *disk) namesIn(folder string) map[string][]string {
	if d.names[folder] == nil && !isImaginary(folder) {
		d.names[folder] = map[string][]string{}
		entries, _ := os.ReadDir(pathOf(folder)) // find copes without
		for _, e := range entries {
			d.names[folder][words.Fold(e.Name())] = append(d.names[folder][words.Fold(e.Name())], e.Name())
		}
	}
	return d.names[folder]
}

func (d *disk) list(ctx context.Context, folders []string) error {
	folders = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(folders))), func(folder string) bool {
		_, listed := d.listed[folder]
		return listed || isImaginary(folder) || d.isWornOut(folder)
	})
	listings := make([]listing, len(folders))
	if err := d.pool.Each(ctx, len(folders), func(i int) { listings[i] = d.read(folders[i]) }); err != nil {
		return err
	}
	for i, folder := range folders {
		for d.listed[folder] = listings[i]; folder != "." && !d.passed[path.Dir(folder)][path.Base(folder)]; folder = path.Dir(folder) {
			if d.passed[path.Dir(folder)] == nil {
				d.passed[path.Dir(folder)] = map[string]bool{}
			}
			d.passed[path.Dir(folder)][path.Base(folder)] = true
		}
	}
	return nil
}

func (d *disk) read(folder string) listing {
	entries, err := store.Disk(pathOf(folder)).List(".")
	kept := entries[:0]
	for _, e := range entries {
		if e.Target != "" {
			info, err := os.Stat(pathOf(path.Join(folder, e.Name)))
			if err != nil {
				continue
			}
			e = store.Entry{Name: e.Name, Size: info.Size(), Modified: info.ModTime().UnixNano(), Mode: info.Mode()}
			d.mu.Lock()
			d.links[path.Join(folder, e.Name)] = true
			d.mu.Unlock()
		}
		kept = append(kept, e)
	}
	return listing{kept, err}
}

// listBelow goes down a level at a time. It enters links and dot folders only where a path does.
func (d *disk) listBelow(ctx context.Context, top string) error {
	for level, count := []string{top}, 0; len(level) > 0; {
		if err := d.list(ctx, level); err != nil {
			return err
		}
		var deeper []string
		for _, folder := range level {
			count += len(d.listed[folder].entries)
			for _, e := range d.listed[folder].entries {
				isOpen := !strings.HasPrefix(e.Name, ".") || d.entersHidden && e.Name != store.GitFolder
				if e.Mode.IsDir() && isOpen && !d.links[path.Join(folder, e.Name)] {
					deeper = append(deeper, path.Join(folder, e.Name))
				}
			}
		}
		if level = deeper; count > mostBelow && len(deeper) > 0 {
			d.cut[top] = true
			break
		}
	}
	return nil
}
