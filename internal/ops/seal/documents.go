package seal

import (
	"encoding/hex"
	"path"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
	"github.com/usdreach/usdreach/internal/write"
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

func stored(path string, old *manifest.Manifest, top *jsondoc.Value) write.Manifest {
	data := top.Bytes()
	return write.Manifest{Path: path, Data: data, Existed: old != nil, Unchanged: old != nil && slices.Equal(old.Data, data)}
}

// kept is a manifest that stays as it is.
func kept(old *manifest.Manifest) write.Manifest {
	return write.Manifest{Path: old.Path, Data: old.Data, Existed: true, Unchanged: true}
}

// rootsFile returns the roots file for some entries. An old one that is sound and says the same is kept.
func rootsFile(old *simready.Roots, entries []string) write.Manifest {
	if old != nil && old.Whole() && len(old.Findings) == 0 && sameEntries(old.Entries, entries) {
		return kept(old.Manifest)
	}
	return sortedRootsFile(old, entries)
}

func sameEntries(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// sortedRootsFile returns the roots file for some entries in our own layout, with an old one's other fields.
func sortedRootsFile(old *simready.Roots, entries []string) write.Manifest {
	var m *manifest.Manifest
	if old != nil {
		m = old.Manifest
	}
	return stored(simready.RootsPath, m, base(m, "The top-level USD files of this package").Set("entries", sortedList(entries)))
}

// byKey indexes an old array's objects by one of their strings.
func byKey(list *jsondoc.Value, key string) map[string]*jsondoc.Value {
	objects := map[string]*jsondoc.Value{}
	for _, item := range slices.Backward(list.Items()) {
		if item.Get(key).Type() == jsondoc.String {
			objects[store.Meant(item.Get(key).Text())] = item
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

// setHash renews the hash object holder[key], and reports whether the SHA-256 in it was another. what names the
// thing that is hashed.
func (p *planner) setHash(holder *jsondoc.Value, key string, sums digest.Sums, what string) (changed bool) {
	object := orNew(holder.Get(key))
	old := object.Get(digest.SHA256.Key())
	changed = old != nil && !strings.EqualFold(old.Text(), hex.EncodeToString([]byte(sums[digest.SHA256])))
	renewed := make([]string, 0, len(sums))
	for i, sum := range sums {
		if algorithm := digest.Algorithm(i).Key(); sum != "" {
			renewed = append(renewed, algorithm)
			object.Set(algorithm, jsondoc.NewString(hex.EncodeToString([]byte(sum))))
		}
	}
	for _, member := range object.Members() {
		if changed && !slices.Contains(renewed, member.Key) {
			p.Unrenewed = append(p.Unrenewed, member.Key+" of "+what)
		}
	}
	holder.Set(key, object)
	return changed
}

// setComputedHash digests a buffer into the definition's content_hash or package_hash, and returns the raw SHA-256.
func (p *planner) setComputedHash(top *jsondoc.Value, key string, buffer []byte) string {
	sums := digest.Bytes(buffer, algorithmsFor(top.Get(key), 0))
	p.setHash(top, key, sums, key)
	return sums[digest.SHA256]
}

func (p *planner) bomFile(old *manifest.Manifest, top *jsondoc.Value, oldItems map[string]*jsondoc.Value, hashed []*digest.Job) write.Manifest {
	items := make([]*jsondoc.Value, len(hashed))
	for i, job := range hashed {
		items[i] = orNew(oldItems[job.File.Name]).Set("relative_path", jsondoc.NewString(job.File.Name)).Set("size", jsondoc.NewInt(job.File.Size))
		p.setHash(items[i], "hash", job.Sums, job.File.Name)
	}
	return stored(simready.BOMPath, old, top.Set("items", jsondoc.NewArray(items...)))
}

func (p *planner) definitionFile(content []byte, registered []write.Manifest) write.Manifest {
	var old *manifest.Manifest
	if p.Definition != nil {
		old = p.Definition.Manifest
	}
	top := base(old, "").Set("package_id", jsondoc.NewString(p.ID)).Set("license", jsondoc.NewString(p.License))
	if p.Description != "" {
		top.Set("description", jsondoc.NewString(p.Description))
	}
	contentSHA256 := p.setComputedHash(top, "content_hash", content)
	entries, named := p.register(byKey(top.Get("metadata"), "name"), registered)
	p.setComputedHash(top, "package_hash", simready.PackageBuffer(p.ID, p.License, contentSHA256, named))
	return stored(simready.DefinitionName, old, top.Set("metadata", jsondoc.NewArray(entries...)))
}

// register returns the definition's metadata entries for some files, and what the package hash takes of them.
func (p *planner) register(oldEntries map[string]*jsondoc.Value, files []write.Manifest) (entries []*jsondoc.Value, named []simready.Named) {
	slices.SortFunc(files, func(a, b write.Manifest) int { return strings.Compare(a.Path, b.Path) })
	for _, m := range files {
		name := path.Base(m.Path)
		entry := orNew(oldEntries[name]).Set("name", jsondoc.NewString(name))
		sums := digest.Bytes(m.Data, algorithmsFor(entry.Get("hash"), int64(len(m.Data))))
		// An inline copy must not go on telling of the file as it was.
		if p.setHash(entry, "hash", sums, name) && entry.Get("data").Type() == jsondoc.Object {
			entry.Set("data", orNew(simready.Planned(m.Data, m.Path).Root))
		}
		entries, named = append(entries, entry), append(named, simready.Named{Name: name, SHA256: sums[digest.SHA256]})
		delete(oldEntries, name)
	}
	for name, entry := range oldEntries {
		if entry.Get("data") != nil && p.tree.File(simready.MetadataFolder+"/"+name) == nil && !p.Force {
			p.refuse(rule.MetadataMissing, simready.DefinitionName, name+" is registered with inline data, but is not in .metadata",
				"Restore the file. --force drops the entry, and its data with it.")
		}
	}
	return entries, named
}
