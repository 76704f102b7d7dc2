package testpack

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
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
	items, content := []Object{}, ""
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if !strings.HasPrefix(name, ".metadata/") {
			items = append(items, Object{"relative_path": name, "size": len(f[name]), "hash": Hash(f[name])})
			content += name + "\x00" + sum(f[name])
		}
	}
	store(BOM, Object{"format_version": "1.0", "items": items})
	if len(roots) > 0 {
		store(Roots, Object{"format_version": "1.0", "entries": roots})
	}
	entries, whole := []Object{}, id+"\x00MIT\x00"+sum(content)
	for _, path := range slices.Sorted(maps.Keys(sealed)) {
		if name, ok := strings.CutPrefix(path, ".metadata/"); ok {
			entries = append(entries, Object{"name": name, "hash": Hash(sealed[path])})
			whole += name + "\x00" + sum(sealed[path])
		}
	}
	store(Definition, Object{
		"format_version": "1.0", "package_id": id, "license": "MIT", "metadata": entries,
		"content_hash": Hash(content), "package_hash": Hash(whole),
	})
	return sealed
}

// Hash returns the hash object of data.
func Hash(data string) Object { return Object{"sha256": hex.EncodeToString([]byte(sum(data)))} }

func sum(data string) string {
	digest := sha256.Sum256([]byte(data))
	return string(digest[:])
}
