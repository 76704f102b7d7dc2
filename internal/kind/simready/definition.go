package simready

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/github/go-spdx/v2/spdxexp"

	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store/digest"
)

const (
	maxIDLength          = 255
	maxDescriptionLength = 500
	// maxLicenseLength keeps a licence's whole text away from the expression parser.
	maxLicenseLength = 1000
)

// Definition is the package definition. Fields that are absent or invalid are empty.
type Definition struct {
	*manifest.Manifest
	ID, License              string
	ContentHash, PackageHash digest.Sums
	Registered               []Registration
	// hashable is set when all that package_hash covers, but for the content hash, could be read.
	hashable bool
}

// Registration is an entry of the definition's metadata array.
type Registration struct {
	Name  string
	Sums  digest.Sums
	Entry manifest.Field
}

// JudgeDefinition checks what the definition shows by itself.
func JudgeDefinition(m *manifest.Manifest) *Definition {
	top := m.Top()
	judgeCommon(m)
	id, license := top.Required("package_id", jsondoc.String), top.Required("license", jsondoc.String)
	d := &Definition{
		Manifest: m, ID: id.Text(), License: license.Text(), hashable: id.Present() && license.Present(),
		ContentHash: readComputedHash(top.Member("content_hash")), PackageHash: readComputedHash(top.Member("package_hash")),
	}
	if complaint := JudgeID(d.ID); id.Present() && complaint != "" {
		id.Report(rule.PackageIDInvalid, "package_id "+complaint, "Use reverse domain notation, such as com.acme.props.crate.1.")
	}
	switch {
	case !license.Present():
	case strings.TrimSpace(d.License) == "":
		license.Invalid("must not be empty", "Write an SPDX id, such as CC-BY-4.0.")
	case !isSPDX(d.License):
		license.Report(rule.LicenseNotSPDX, fmt.Sprintf("the licence %.80q is no SPDX id or expression", d.License),
			"Use an id such as CC-BY-4.0, or LicenseRef-<name> for terms of your own.")
	}
	description := top.Optional("description", jsondoc.String)
	if length := utf8.RuneCountInString(description.Text()); length > maxDescriptionLength {
		description.Report(rule.DescriptionTooLong, fmt.Sprintf("description has %d characters; the spec advises %d at most", length, maxDescriptionLength),
			"Shorten it, and put the details in a metadata file.")
	}
	d.judgeRegistrations()
	return d
}

// JudgeID says what is wrong with a package id, or returns "".
func JudgeID(id string) string {
	forbidden := strings.IndexFunc(id, func(r rune) bool {
		return unicode.IsControl(r) || unicode.IsSpace(r) || r == utf8.RuneError || strings.ContainsRune(`<>:"/\|?*`, r)
	})
	switch length := utf8.RuneCountInString(id); {
	case length == 0:
		return "must not be empty"
	case length > maxIDLength:
		return fmt.Sprintf("has %d characters; %d is the most allowed", length, maxIDLength)
	case forbidden >= 0:
		r, _ := utf8.DecodeRuneInString(id[forbidden:])
		return fmt.Sprintf("must not hold the character %q", r)
	}
	return ""
}

func isSPDX(license string) bool {
	if len(license) > maxLicenseLength {
		return false
	}
	valid, _ := spdxexp.ValidateLicenses([]string{license})
	return valid
}

func (d *Definition) judgeRegistrations() {
	list := d.Top().Optional("metadata", jsondoc.Array)
	d.hashable = d.hashable && list.Present() == d.Top().Member("metadata").Present()
	seen := map[string]bool{}
	for _, entry := range list.Children() {
		entry = entry.As(jsondoc.Object)
		name := entry.Required("name", jsondoc.String)
		sums := readHash(entry.Demand("hash"))
		d.hashable = d.hashable && name.Present() && sums[digest.SHA256] != ""
		if !name.Present() {
			continue
		}
		if seen[name.Text()] {
			name.Invalid("registers "+name.Text()+" a second time", "Remove the repeat.")
		}
		seen[name.Text()] = true
		d.Registered = append(d.Registered, Registration{name.Text(), sums, entry})
	}
}

// Registers reports whether the metadata array lists a name.
func (d *Definition) Registers(name string) bool {
	for _, r := range d.Registered {
		if r.Name == name {
			return true
		}
	}
	return false
}

// verifyHashes checks both hashes. content is the buffer of the content hash, or nil if that is not known.
func (d *Definition) verifyHashes(content []byte) {
	top := d.Top()
	var absent []string
	for _, key := range []string{"content_hash", "package_hash"} {
		if top.Present() && top.Get(key) == nil {
			absent = append(absent, key)
		}
	}
	if len(absent) > 0 {
		top.Report(rule.HashAbsent, "has no "+strings.Join(absent, " and no ")+", so a copy cannot be verified", "Run `usdreach seal`.")
	}
	contentSHA256 := d.ContentHash[digest.SHA256]
	if content != nil {
		if difference := mismatchOf(d.ContentHash, content); difference != "" {
			top.Member("content_hash").Report(rule.ContentHashMismatch, "the content is not what was sealed: its "+difference, resealHint)
		}
		if top.Get("content_hash") == nil {
			contentSHA256 = digest.Bytes(content, digest.Set{digest.SHA256: true})[digest.SHA256]
		}
	}
	if !d.hashable || contentSHA256 == "" {
		return
	}
	if difference := mismatchOf(d.PackageHash, PackageBuffer(d.ID, d.License, contentSHA256, d.registeredSums())); difference != "" {
		top.Member("package_hash").Report(rule.PackageHashMismatch,
			"the id, licence, content hash or metadata list changed after sealing: their "+difference, resealHint)
	}
}

func (d *Definition) registeredSums() []Named {
	named := make([]Named, len(d.Registered))
	for i, r := range d.Registered {
		named[i] = Named{r.Name, r.Sums[digest.SHA256]}
	}
	return named
}
