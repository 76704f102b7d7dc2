package simready

import (
	"context"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
)

// bomItem is an item with a usable path.
type bomItem struct {
	// written is the path as the content hash takes it.
	written  string
	declared digest.Sums
	hashless bool
	// job is set if the file is there and has the listed size.
	job *digest.Job
}

// verifyBOM holds the BOM against the content, and returns the buffer of the content hash, or nil if the BOM is
// too broken to give it.
func (v *verifier) verifyBOM(ctx context.Context, m *manifest.Manifest) ([]byte, error) {
	judgeCommon(m)
	list := m.Top().Required("items", jsondoc.Array)
	if !list.Present() {
		return nil, nil
	}
	items := make([]bomItem, 0, len(list.Items()))
	listed, hashless := make(map[string]bool, len(list.Items())), 0
	var jobs []*digest.Job
	for _, field := range list.Children() {
		item, ok := v.readItem(field.As(jsondoc.Object), listed)
		if !ok {
			continue
		}
		if items = append(items, item); item.job != nil && !v.noHash {
			jobs = append(jobs, item.job)
		}
		if item.hashless {
			hashless++
		}
	}
	if hashless > 0 {
		list.Report(rule.HashAbsent, fmt.Sprintf("no hash for %d of %s", hashless, words.Count(len(items), "item")), "Run `usdreach seal`.")
	}
	allRead := len(items) == len(list.Items())
	if allRead {
		v.reportUnlisted(listed)
	}
	m.Root = nil // it is large, and no longer needed
	if err := digest.Run(ctx, v.pool, jobs); err != nil {
		return nil, err
	}
	if buffer := v.compareDigests(items); allRead {
		return buffer, nil
	}
	return nil, nil
}

func (v *verifier) readItem(field manifest.Field, listed map[string]bool) (item bomItem, ok bool) {
	relativePath, size, hash := field.Required("relative_path", jsondoc.String), field.Required("size", jsondoc.Number), field.Member("hash")
	item = bomItem{written: relativePath.Text(), declared: readHash(hash), hashless: !hash.Present()}
	bytes, sized := size.Int()
	if size.Present() && (!sized || bytes < 0) {
		sized = false
		size.Invalid("must be a whole number of bytes, not "+size.Literal(), "Correct it.")
	}
	if !relativePath.Present() {
		return item, false
	}
	switch file := v.locateItem(relativePath, listed); {
	case file == nil:
	case sized && bytes != file.Size:
		v.reportChanged(file, item.declared, rule.BOMSizeMismatch, fmt.Sprintf("has %s, but the BOM says %s", words.Count(int(file.Size), "byte"), words.Number(bytes)))
	default:
		item.job = &digest.Job{File: file, Set: item.declared.Set()}
		item.job.Set[digest.SHA256] = true
	}
	return item, true
}

// locateItem returns the file that an item is the first to list, or nil.
func (v *verifier) locateItem(field manifest.Field, listed map[string]bool) *store.File {
	written := field.Text()
	name, complaint := cleanPath(written)
	m, found := Locate(v.tree, name)
	if literal := v.tree.File(written); literal != nil && !found && IsContent(written) {
		m, found = store.Match{Name: written, File: literal}, true
	}
	switch {
	case complaint != "":
	case !IsContent(name):
		complaint = "is a manifest, and a BOM lists only content"
	case name != written:
		complaint = "has a dot segment or a spare slash"
	case found && m.Name != name && !v.listsExactly(m.Name):
		complaint = "differs in case or Unicode form from " + m.Name
	case found && m.Name != name:
		found = false
	}
	if found {
		name = m.Name
	}
	repeated := listed[name] && name != ""
	listed[name] = true
	switch {
	case repeated:
		field.Report(rule.BOMDuplicate, written+" is listed twice", "Remove the repeat.")
		return nil
	case complaint != "":
		field.Report(rule.BOMPath, "the path \""+written+"\" "+complaint, "Write each content file's exact path, with forward slashes.")
	case !found:
		field.Report(rule.BOMMissingFile, written+" is listed, but is not in the package", resealHint)
	}
	if !found {
		return nil
	}
	return m.File
}

// listsExactly reports whether some item spells a name exactly, so that another spelling means another file.
func (v *verifier) listsExactly(name string) bool {
	if v.bomPaths == nil {
		v.bomPaths = map[string]bool{}
		for _, item := range v.metadata[BOMName].Root.Get("items").Items() {
			v.bomPaths[item.Get("relative_path").Text()] = true
		}
	}
	return v.bomPaths[name]
}

func (v *verifier) reportUnlisted(listed map[string]bool) {
	for _, file := range Content(v.tree) {
		if !listed[file.Name] && !IsPublisherMarker(file.Name) {
			v.findings = append(v.findings, rule.Finding{
				Rule: rule.BOMUnlistedFile, File: file.Path, Target: file.Path, Message: "is not listed in the BOM",
				Hint: "It came after sealing. If it belongs, run `usdreach seal` with a new --id; `usdreach why` says what may need it.",
			})
		}
	}
}

// compareDigests returns the buffer of the content hash, or nil if some item's SHA-256 is not known.
// An item without a hash takes its file's, so that content_hash still vouches for it.
func (v *verifier) compareDigests(items []bomItem) []byte {
	named, known := make([]Named, len(items)), true
	for i, item := range items {
		named[i] = Named{item.written, item.declared[digest.SHA256]}
		switch job := item.job; {
		case job == nil:
		case job.Err != nil:
			v.findings = append(v.findings, rule.Unreadable(job.File.Path, job.Err))
		case item.hashless:
			named[i].SHA256 = job.Sums[digest.SHA256]
		default:
			if difference := mismatch(item.declared, job.Sums); difference != "" {
				v.reportChanged(job.File, item.declared, rule.BOMHashMismatch, "differs from the BOM: its "+difference)
			}
		}
		known = known && named[i].SHA256 != ""
	}
	if !known {
		return nil
	}
	return ContentBuffer(named)
}

// ItemFits reports whether a BOM item, as far as it goes, describes a hashed file.
func ItemFits(item *jsondoc.Value, hashed *digest.Job) bool {
	size, _ := item.Get("size").Int()
	declared := item.Get("hash").Get(digest.SHA256.Key()).Text()
	return item != nil && size == hashed.File.Size &&
		(declared == "" || strings.EqualFold(declared, hex.EncodeToString([]byte(hashed.Sums[digest.SHA256]))))
}
