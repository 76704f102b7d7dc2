package simready

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store/digest"
)

// Named is a file's name and its raw SHA-256.
type Named struct{ Name, SHA256 string }

// ContentBuffer returns the bytes that content_hash digests. It is never nil, which stands for unknown content.
func ContentBuffer(files []Named) []byte { return appendChain([]byte{}, files) }

// PackageBuffer returns the bytes that package_hash digests. contentSHA256 is raw.
func PackageBuffer(id, license, contentSHA256 string, metadata []Named) []byte {
	return appendChain([]byte(id+"\x00"+license+"\x00"+contentSHA256), metadata)
}

func appendChain(buffer []byte, files []Named) []byte {
	files = slices.Clone(files)
	slices.SortStableFunc(files, func(a, b Named) int { return strings.Compare(a.Name, b.Name) })
	for _, file := range files {
		buffer = append(append(append(buffer, file.Name...), 0), file.SHA256...)
	}
	return buffer
}

// readHash judges a hash object, and returns the digests that can be used.
func readHash(object manifest.Field) (sums digest.Sums) {
	const hint = "Run `usdreach seal`, which writes hashes."
	if !object.Present() {
		return sums
	}
	if object.Type() != jsondoc.Object {
		object.Report(rule.HashInvalid, object.Name()+` must be an object such as {"sha256": "..."}`, hint)
		return sums
	}
	for i := range sums {
		algorithm := digest.Algorithm(i)
		value := object.Get(algorithm.Key())
		raw, err := hex.DecodeString(value.Text())
		var complaint string
		switch {
		case value == nil && algorithm == digest.SHA256:
			complaint = "is required"
		case value == nil:
		case err != nil || len(raw) != algorithm.Size():
			complaint = fmt.Sprintf("must be a string of %d hexadecimal digits", 2*algorithm.Size())
		default:
			if sums[i] = string(raw); strings.ContainsAny(value.Text(), "ABCDEF") {
				complaint = "must be in lower case"
			}
		}
		if complaint != "" {
			field := object.Member(algorithm.Key())
			field.Report(rule.HashInvalid, field.Name()+" "+complaint, hint)
		}
	}
	return sums
}

// readComputedHash is readHash for a hash of a buffer, to which sha256-first1m does not apply.
func readComputedHash(object manifest.Field) digest.Sums {
	sums := readHash(object)
	sums[digest.SHA256First1M] = ""
	return sums
}

// mismatch words the first difference between declared and actual digests, or returns "".
func mismatch(declared, actual digest.Sums) string {
	algorithm, differs := declared.Differs(actual)
	if !differs {
		return ""
	}
	return fmt.Sprintf("%s is %.6x..., not %.6x...", algorithm.Key(), actual[algorithm], declared[algorithm])
}

// mismatchOf is mismatch against the digests of data.
func mismatchOf(declared digest.Sums, data []byte) string {
	return mismatch(declared, digest.Bytes(data, declared.Set()))
}
