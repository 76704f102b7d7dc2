package remote

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/usdreach/usdreach/internal/store"
)

// maxListed bounds the memory of a listing, at some 300 bytes a file.
const maxListed = 5_000_000

// object is a file as its server first described it.
type object struct {
	in      *folder
	name    string
	size    int64
	version string
	// The raw digests that a listing gives: SHA-256, or Git's SHA-1 of the blob.
	sha256, blob string
}

// service is what differs between servers.
type service interface {
	// get makes one try at a file: at all of it, or at the span of a Range header.
	get(o *object, span string) (*reply, error)
	// listAll adds all that lies below the folder.
	listAll(f *folder) error
}

// folder is the back end over any service. It is listed once, at all depths, when it is first asked.
type folder struct {
	client  *Client
	service service
	listed  func() error
	// ranges is what is known of whether the server honours Range.
	ranges atomic.Int32
	// rereading is set while the same files are read again and again, and so are best kept.
	rereading atomic.Bool

	mu      sync.RWMutex
	objects map[string]*object
	folders map[string]*contents
}

const rangesUnknown, rangesHonoured, rangesIgnored = 0, 1, 2

type contents struct {
	entries []store.Entry
	err     error
}

func (c *Client) newFolder(s service) *folder {
	f := &folder{client: c, service: s, objects: map[string]*object{}, folders: map[string]*contents{".": {}}}
	f.listed = sync.OnceValue(func() error {
		if err := s.listAll(f); err != nil {
			return err
		}
		f.dropMarkers()
		return nil
	})
	return f
}

// add takes a file from a listing. A name that ends in a slash is a folder.
func (f *folder) add(o *object) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	name, isFolder := strings.CutSuffix(o.name, "/")
	switch {
	case len(f.objects)+len(f.folders) > maxListed:
		return lasting{fmt.Errorf("it holds more than %d million files; name a folder in it", maxListed/1_000_000)}
	case o.name == "" && o.size == 0, f.objects[o.name] != nil:
	case !isName(name) || o.size < 0 || isFolder && o.size > 0:
		f.spoil(o.name, fmt.Errorf("the server lists %q, which no file can be called", o.name))
	case isFolder:
		f.enter(name)
	default:
		o.in, f.objects[name] = f, o
		parent := f.enter(path.Dir(name))
		parent.entries = append(parent.entries, store.Entry{Name: path.Base(name), Size: o.size})
	}
	return nil
}

func isName(name string) bool {
	const deepest = 1024 // also the most bytes in a key of S3
	return fs.ValidPath(name) && name != "." && !store.Escapes(name) && !strings.Contains(name, "\x00") && strings.Count(name, "/") < deepest
}

// spoil makes the listing of the nearest folder above a name fail, so that the fault stays with one package.
func (f *folder) spoil(name string, err error) {
	above := "."
	for i, c := range name {
		if c == '/' {
			if !isName(name[:i]) {
				break
			}
			above = name[:i]
		}
	}
	if in := f.enter(above); in.err == nil || err.Error() < in.err.Error() {
		in.err = err
	}
}

func (f *folder) enter(name string) *contents {
	if f.folders[name] == nil {
		parent := f.enter(path.Dir(name))
		f.folders[name], parent.entries = &contents{}, append(parent.entries, store.Entry{Name: path.Base(name), Mode: fs.ModeDir})
	}
	return f.folders[name]
}

// dropMarkers settles the names that are both a file and a folder. Some tools mark a folder with an empty object.
func (f *folder) dropMarkers() {
	f.mu.Lock()
	defer f.mu.Unlock()
	for name := range f.folders {
		if o := f.objects[name]; o != nil {
			parent := f.folders[path.Dir(name)]
			parent.entries = slices.DeleteFunc(parent.entries, func(e store.Entry) bool { return e.Name == path.Base(name) && !e.Mode.IsDir() })
			if delete(f.objects, name); o.size > 0 {
				f.spoil(name, fmt.Errorf("the server lists %s as both a file and a folder", name))
			}
		}
	}
}

func (f *folder) object(name string) *object {
	f.mu.RLock()
	defer f.mu.RUnlock()
	return f.objects[name]
}

func (f *folder) List(name string) ([]store.Entry, error) {
	if err := f.listed(); err != nil {
		return nil, err
	}
	f.mu.RLock()
	defer f.mu.RUnlock()
	if in := f.folders[name]; in != nil {
		return slices.Clone(in.entries), in.err
	}
	return nil, fs.ErrNotExist
}

// Stat lists nothing for the file or folder that the URL named.
func (f *folder) Stat(name string) (store.Entry, error) {
	if name != "." && f.object(name) == nil {
		if err := f.listed(); err != nil {
			return store.Entry{}, err
		}
	}
	f.mu.RLock()
	defer f.mu.RUnlock()
	if o := f.objects[name]; o != nil {
		return store.Entry{Name: path.Base(name), Size: o.size}, nil
	} else if f.folders[name] != nil {
		return store.Entry{Name: path.Base(name), Mode: fs.ModeDir}, nil
	}
	return store.Entry{}, fs.ErrNotExist
}

func (f *folder) Open(name string) (io.ReadCloser, error) {
	o := f.object(name)
	if o == nil {
		return nil, fs.ErrNotExist
	}
	return (&handle{object: o}).Range(0, o.size), nil
}

func (f *folder) OpenAt(name string) (store.ReaderAtCloser, error) {
	o := f.object(name)
	if o == nil {
		return nil, fs.ErrNotExist
	}
	h := &handle{object: o}
	if o.size > smallFile && f.ranges.Load() == rangesUnknown {
		if _, err := h.ReadAt(make([]byte, 1), 0); err != nil {
			return nil, err
		}
	}
	if o.size > smallFile && f.ranges.Load() == rangesIgnored {
		return nil, errors.ErrUnsupported
	}
	return h, nil
}

func (f *folder) Listed(name string) store.Listed {
	o := f.object(name)
	if o == nil {
		return store.Listed{}
	}
	return store.Listed{SHA256: o.sha256, GitBlob: o.blob, Version: o.version, Trusted: !f.client.Distrust}
}

// Unreachable returns the back end of a server that could not be asked what it holds. All reading fails with err.
func Unreachable(err error) store.Remote { return unreachable{err} }

type unreachable struct{ err error }

func (u unreachable) List(string) ([]store.Entry, error)          { return nil, u.err }
func (u unreachable) Open(string) (io.ReadCloser, error)          { return nil, u.err }
func (u unreachable) OpenAt(string) (store.ReaderAtCloser, error) { return nil, u.err }
func (unreachable) Listed(string) store.Listed                    { return store.Listed{} }

func (unreachable) Stat(name string) (store.Entry, error) {
	if name == "." {
		return store.Entry{Mode: fs.ModeDir}, nil
	}
	return store.Entry{Name: name}, nil
}
