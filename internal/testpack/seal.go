package testpack

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The manifests of a SimReady package.
const (
	Definition = "com.nvidia.simready.packaging.json"
	BOM        = ".metadata/com.nvidia.simready.packaging.bom.json"
	Roots      = ".metadata/com.nvidia.simready.root_usds.json"
)

// Object is a JSON object.
type Object = map[string]any

// Edits change manifests, by name, before the hashes above them are taken.
type Edits map[string]func(Object)

// Sealed returns the files with manifests made by the spec's formulas. It shares no code with the product, so
// that tests do not hold the product against itself. Without roots, it writes no roots file.
func (f Files) Sealed(id string, edits Edits, roots ...string) Files {
	sealed := f.With()
	store := func(name string, document Object) {
		if edit := edits[name]; edit != nil {
			edit(document)
		}
		data, _ := json.MarshalIndent(document, "", "  ") // it holds only strings, numbers, lists and objects
		sealed[name] = string(data) + "\n"
	}
	items := []Object{}
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if !strings.HasPrefix(name, ".metadata/") {
			items = append(items, Object{"relative_path": name, "size": len(f[name]), "hash": Hash(f[name])})
		}
	}
	bom := Object{"format_version": "1.0", "items": items}
	store(BOM, bom)
	if len(roots) > 0 {
		store(Roots, Object{"format_version": "1.0", "entries": roots})
	}
	entries := []Object{}
	for _, path := range slices.Sorted(maps.Keys(sealed)) {
		if name, ok := strings.CutPrefix(path, ".metadata/"); ok {
			entries = append(entries, Object{"name": name, "hash": Hash(sealed[path])})
		}
	}
	definition := Object{
		"format_version": "1.0", "package_id": id, "license": "MIT", "metadata": entries, "content_hash": Hash(chain(bom["items"], "relative_path")),
	}
	Rehash(definition)
	store(Definition, definition)
	return sealed
}

// Rehash makes a definition's package_hash fit its other fields.
func Rehash(d Object) {
	d["package_hash"] = Hash(fmt.Sprintf("%s\x00%s\x00%s%s", d["package_id"], d["license"], raw(d["content_hash"]), chain(d["metadata"], "name")))
}

func chain(list any, nameKey string) string {
	var links []string
	entries, _ := list.([]Object)
	for _, entry := range entries {
		links = append(links, fmt.Sprint(entry[nameKey], "\x00", raw(entry["hash"])))
	}
	slices.Sort(links)
	return strings.Join(links, "")
}

func raw(hash any) string {
	object, _ := hash.(Object)
	digest, _ := hex.DecodeString(fmt.Sprint(object["sha256"]))
	return string(digest)
}

// Hash returns the hash object of data.
func Hash(data string) Object {
	return Object{"sha256": fmt.Sprintf("%x", sha256.Sum256([]byte(data)))}
}
