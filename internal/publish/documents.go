package publish

import (
	"encoding/hex"
	"slices"

	"github.com/usdreach/usdreach/internal/digest"
	"github.com/usdreach/usdreach/internal/jsondoc"
	"github.com/usdreach/usdreach/internal/manifest"
	"github.com/usdreach/usdreach/internal/simready"
)

// Each function here edits the document that is there, if any, so that fields we do not know stay as they are.

// base returns the old document's top, or a new one.
func base(old *manifest.Manifest, description string) *jsondoc.Value {
	top := jsondoc.NewObject()
	isNew := old == nil || old.Root == nil
	if !isNew {
		top = old.Root
	}
	if !simready.IsFormatVersion(top.Get("format_version").Text()) {
		top.Set("format_version", jsondoc.NewString(simready.FormatVersion))
	}
	if isNew && description != "" {
		top.Set("description", jsondoc.NewString(description))
	}
	return top
}

func stored(path string, old *manifest.Manifest, top *jsondoc.Value) Manifest {
	data := top.Bytes()
	return Manifest{Path: path, Data: data, Existed: old != nil, Unchanged: old != nil && slices.Equal(old.Data, data)}
}

// kept is a manifest that stays as it is.
func kept(old *manifest.Manifest) Manifest {
	return Manifest{Path: old.Path, Data: old.Data, Existed: true, Unchanged: true}
}

// RootsFile returns the roots file for some entries. An old one that is sound and says the same is kept.
func RootsFile(old *simready.Roots, entries []string) Manifest {
	entries = slices.Sorted(slices.Values(entries))
	var m *manifest.Manifest
	if old != nil {
		if m = old.Manifest; old.Whole() && len(m.Findings) == 0 && slices.Equal(slices.Sorted(slices.Values(old.Entries)), entries) {
			return kept(m)
		}
	}
	items := make([]*jsondoc.Value, len(entries))
	for i, entry := range entries {
		items[i] = jsondoc.NewString(entry)
	}
	return stored(simready.RootsPath, m, base(m, "The top-level USD files of this package").Set("entries", jsondoc.NewArray(items...)))
}

// byKey indexes an old array's objects by one of their strings.
func byKey(list *jsondoc.Value, key string) map[string]*jsondoc.Value {
	objects := map[string]*jsondoc.Value{}
	for _, item := range slices.Backward(list.Items()) {
		if item.Get(key).Type() == jsondoc.String {
			objects[simready.Meant(item.Get(key).Text())] = item
		}
	}
	return objects
}

func orNew(old *jsondoc.Value) *jsondoc.Value {
	if old.Type() != jsondoc.Object {
		return jsondoc.NewObject()
	}
	return old
}

// algorithmsFor returns the digests to write into a hash object: ours, and any other that it has and we can renew.
func algorithmsFor(old *jsondoc.Value, size int64) digest.Set {
	set := digest.Set{digest.SHA256: true, digest.BLAKE3: true, digest.SHA256First1M: size >= digest.First1M}
	for i := range set {
		set[i] = set[i] || old.Get(digest.Algorithm(i).Key()) != nil
	}
	return set
}

func setHash(holder *jsondoc.Value, key string, sums digest.Sums) {
	object := orNew(holder.Get(key))
	for i, sum := range sums {
		if sum != "" {
			object.Set(digest.Algorithm(i).Key(), jsondoc.NewString(hex.EncodeToString([]byte(sum))))
		}
	}
	holder.Set(key, object)
}

// hashInto digests data into a hash object of holder, and returns the raw SHA-256.
func hashInto(holder *jsondoc.Value, key string, data []byte, fileSize int64) string {
	sums := digest.Bytes(data, algorithmsFor(holder.Get(key), fileSize))
	setHash(holder, key, sums)
	return sums[digest.SHA256]
}

func bomFile(old *manifest.Manifest, top *jsondoc.Value, oldItems map[string]*jsondoc.Value, hashed []*digest.Job) Manifest {
	items := make([]*jsondoc.Value, len(hashed))
	for i, job := range hashed {
		items[i] = orNew(oldItems[job.File.Name]).Set("relative_path", jsondoc.NewString(job.File.Name)).Set("size", jsondoc.NewInt(job.File.Size))
		setHash(items[i], "hash", job.Sums)
	}
	return stored(simready.BOMPath, old, top.Set("items", jsondoc.NewArray(items...)))
}
