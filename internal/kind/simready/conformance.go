package simready

import (
	"fmt"
	"net/url"
	"path"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
)

const conformancePrefix = "com.nvidia.simready.conformance."

// IsConformance reports whether a name in .metadata is that of a conformance file.
func IsConformance(name string) bool {
	return strings.HasPrefix(name, conformancePrefix) && strings.HasSuffix(name, ".json")
}

// judgeConformance checks a conformance file. content is the buffer of the package's content hash, or nil.
func judgeConformance(m *manifest.Manifest, content []byte) {
	top := m.Top()
	profile, version := top.Required("profile", jsondoc.String), top.Required("profile_version", jsondoc.String)
	if profile.Present() && version.Present() && !namesProfile(path.Base(m.Path), profile.Text(), version.Text()) {
		escape := strings.NewReplacer("+", "%20").Replace
		want := conformancePrefix + escape(url.QueryEscape(profile.Text())) + "@" + escape(url.QueryEscape(version.Text())) + ".json"
		profile.Report(rule.ConformanceInvalid, fmt.Sprintf("the profile %s, version %s, is not the one in the file's name", profile.Text(), version.Text()),
			"Correct the fields, or name the file "+want+".")
	}
	if timestamp := top.Required("timestamp", jsondoc.String); timestamp.Present() && !isTimestamp(timestamp.Text()) {
		timestamp.Invalid("must be an ISO 8601 date and time", `Write it as "2026-03-02T14:30:00Z".`)
	}
	for _, entry := range top.Required("assets", jsondoc.Array).Children() {
		entry = entry.As(jsondoc.Object)
		if asset := entry.Required("asset", jsondoc.String); asset.Present() {
			if _, complaint := cleanPath(asset.Text()); complaint != "" {
				asset.Invalid(complaint, "Write its path from the package's top, with forward slashes.")
			}
		}
		for _, feature := range entry.Required("features", jsondoc.Array).Children() {
			judgeFeature(feature)
		}
	}
	hash := top.Member("content_hash")
	if declared := readComputedHash(hash); content != nil {
		if difference := mismatchOf(declared, content); difference != "" {
			hash.Report(rule.ConformanceStale, "records the validation of other content: this package's "+difference,
				"Validate this content and replace the file, or remove it.")
		}
	}
}

// namesProfile compares decoded, since any character of either part may be percent-encoded.
func namesProfile(name, profile, version string) bool {
	parts := strings.Split(strings.TrimSuffix(strings.TrimPrefix(name, conformancePrefix), ".json"), "@")
	means := func(part, want string) bool {
		decoded, err := url.PathUnescape(part)
		return err == nil && decoded == want
	}
	return len(parts) == 2 && means(parts[0], profile) && means(parts[1], version)
}

func judgeFeature(feature manifest.Field) {
	result := versioned(feature)
	passed := result.Required("passed", jsondoc.Bool)
	failing := result.Required("failing_requirements", jsondoc.Array)
	for _, requirement := range failing.Children() {
		requirement.As(jsondoc.String)
	}
	if passed.Literal() == "true" && len(failing.Items()) > 0 {
		failing.Invalid("must be empty when passed is true", "Run the validation again.")
	}
	for _, dependency := range result.Required("dependencies", jsondoc.Array).Children() {
		if dependency.Type() != jsondoc.String { // NVIDIA's own samples give the id alone
			versioned(dependency)
		}
	}
}

// versioned judges {id: {version, ...}}, and returns the inner object.
func versioned(field manifest.Field) manifest.Field {
	field = field.As(jsondoc.Object)
	members := field.Children()
	if len(members) != 1 {
		if field.Present() {
			field.Invalid("must have exactly one key, the feature's id", "Correct it.")
		}
		field.Value = nil
		return field
	}
	inner := members[0].As(jsondoc.Object)
	inner.Required("version", jsondoc.String)
	return inner
}

var timestampForm = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\d{4})-?(\d\d)-?(\d\d)[T ](?:[01]\d|2[0-4])(?::?[0-5]\d(?::?(?:[0-5]\d|60)(?:[.,]\d+)?)?)?(?:Z|[+-]\d\d(?::?\d\d)?)?$`)
})

func isTimestamp(text string) bool {
	parts := timestampForm().FindStringSubmatch(text)
	if parts == nil {
		return false
	}
	_, err := time.Parse("20060102", parts[1]+parts[2]+parts[3])
	return err == nil
}
