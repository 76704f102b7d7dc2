package examine

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/internal/base/usage"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// Place is a folder of a back end.
type Place struct {
	store.Backend
	Name string
	// Base is the folder as reports spell it.
	Base string
	// Dir is the folder on disk. It is empty for any other back end.
	Dir string
	// unlisted is set on a server that lists nothing, where only the files that were asked for are known.
	unlisted bool
}

// Shown spells a name in the folder as reports do.
func (p Place) Shown(name string) string {
	switch {
	case name == ".":
		return p.Base
	case p.Base == ".":
		return name
	}
	return strings.TrimSuffix(p.Base, "/") + "/" + name
}

// Below returns a folder in the folder.
func (p Place) Below(name string) Place {
	below := Place{Backend: p.Backend, Name: path.Join(p.Name, name), Base: p.Shown(name)}
	if p.Dir != "" {
		below.Dir = filepath.Join(p.Dir, filepath.FromSlash(name))
	}
	return below
}

// Source is what a path stands for: a folder, a zip, or one layer in a folder.
type Source struct {
	// Path is its name in reports.
	Path string
	// Place is the folder itself, or the one that holds the zip or layer.
	Place Place
	// At most one of these is set.
	Layer   string
	Archive *store.File
}

// FolderSource returns the source that is all of a folder.
func FolderSource(p Place) Source { return Source{Path: p.Base, Place: p} }

// ZipSource returns the source that is a zip in a folder.
func ZipSource(p Place, zip *store.File) Source {
	return Source{Path: p.Shown(zip.Name), Place: p, Archive: zip}
}

// Display spells a path on disk as reports do.
func Display(name string) string { return filepath.ToSlash(filepath.Clean(name)) }

// Base returns the folder that the source's files are relative to, as reports spell it, or "" for a zip.
func (s Source) Base() string {
	if s.Archive != nil {
		return ""
	}
	return s.Place.Base
}

// find is the one function that chooses a back end for a name that the user gave. The place is the folder that
// is named, or that holds the file.
func (r *Run) find(ctx context.Context, name string) (*store.File, Place, error) {
	if r.FS != nil {
		backend, name := store.FS(r.FS), path.Clean(name)
		file, err := store.FileAt(backend, name)
		if err == nil && !file.Mode.IsDir() {
			name = path.Dir(name)
		}
		return file, Place{Backend: backend, Name: name, Base: name}, err
	}
	if store.IsURL(name) {
		return r.findURL(ctx, name)
	}
	file, err := store.OpenFile(name)
	if err == nil && !file.Mode.IsDir() {
		name = filepath.Dir(name)
	}
	return file, Place{Backend: store.Disk(name), Name: ".", Base: Display(name), Dir: name}, err
}

// Stat returns a file or folder that the user named and where it lies, or a *usage.Error.
func (r *Run) Stat(ctx context.Context, name string) (*store.File, Place, error) {
	file, place, err := r.find(ctx, name)
	switch name = store.WithoutSecrets(name); {
	case errors.Is(err, fs.ErrNotExist):
		err = usage.Errorf("%s does not exist", name)
	case err != nil:
		err = usage.Errorf("%s cannot be opened: %s", name, rule.Cause(err))
	default:
		err = r.guardFile(place, file)
	}
	return file, place, err
}

// Locate returns what a path that the user gave stands for, or a *usage.Error.
func (r *Run) Locate(ctx context.Context, name string) (Source, error) {
	switch file, place, err := r.Stat(ctx, name); {
	case err != nil:
		return Source{}, err
	case file.Mode.IsDir():
		return FolderSource(place), nil
	case file.Special():
		return Source{}, usage.Errorf("%s cannot be opened: %v", name, store.ErrSpecial)
	case kind.IsManifestName(file.Name):
		return FolderSource(place), nil
	case format.Of(file.Name).Readable():
		return Source{Path: place.Shown(file.Name), Place: place, Layer: file.Name}, nil
	case IsZip(file):
		return ZipSource(place, file), nil
	}
	return Source{}, usage.Errorf("%s is no folder, zip, USD layer or package definition", store.WithoutSecrets(name))
}

// LocateFolder is Locate where only a folder will do.
func (r *Run) LocateFolder(ctx context.Context, name string) (Source, error) {
	s, err := r.Locate(ctx, name)
	if err == nil && (s.Archive != nil || s.Layer != "") {
		err = usage.Errorf("%s is not a folder", s.Path)
	}
	return s, err
}

// IsZip reports whether a file is named as a zip, or starts like one.
func IsZip(file *store.File) bool {
	if format.Extension(file.Name) == "zip" {
		return true
	}
	r, err := file.Open()
	if err != nil {
		return false
	}
	defer store.CloseReader(r)
	head := make([]byte, len(store.LocalHeaderMagic))
	_, err = io.ReadFull(r, head)
	return err == nil && string(head) == store.LocalHeaderMagic
}

// Opened is a source, listed.
type Opened struct {
	Source
	*kind.Package
	close func() error
}

// Close releases the folder or zip. It may be called again.
func (o *Opened) Close() error { return o.close() }

// Part returns another package of the same listing, which is valid until o is closed.
func (o *Opened) Part(path string, p *kind.Package) *Opened {
	s := o.Source
	s.Path = path
	return &Opened{s, p, o.close}
}

var errPointer = errors.New("a Git LFS pointer")

// Open lists all of a source. The result must be closed.
func (r *Run) Open(ctx context.Context, s Source) (*Opened, error) { return r.open(ctx, s, nil) }

func (r *Run) open(ctx context.Context, s Source, focus *store.Focus) (*Opened, error) {
	whole, err := r.list(ctx, s, focus)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return &Opened{s, kind.NewPackage(whole, s.Archive, "").Unwrapped(kind.SimReady), sync.OnceValue(whole.Close)}, nil
}

func (r *Run) list(ctx context.Context, s Source, focus *store.Focus) (*store.Tree, error) {
	if s.Archive != nil {
		if err := r.guardFile(s.Place, s.Archive); err != nil {
			return nil, err
		}
		tree, err := s.Archive.OpenZip()
		if err != nil && s.Archive.IsPointer() {
			err = errPointer
		}
		return tree, err
	}
	tree, err := store.Open(ctx, r.Pool, s.Place.Backend, s.Place.Name, store.Options{FollowLinks: r.FollowSymlinks, Focus: focus})
	if err == nil {
		if err = r.guardFolder(s.Place, tree); err != nil {
			store.CloseReader(tree)
		}
	}
	return tree, err
}

// Unopened reports a package that could not even be listed.
func Unopened(err error) rule.Finding {
	about := rule.Unreadable("", err)
	if errors.Is(err, errPointer) {
		about = rule.Pointer("")
	}
	return rule.Finding{Rule: about.Rule, Message: "the package " + about.Message, Hint: about.Hint}
}
