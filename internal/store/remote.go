package store

import (
	"io"
	"strings"
	"sync"
)

// Remote is a Backend across a network.
type Remote interface {
	Backend
	Listed(name string) Listed
}

// Listed is what a server says of a file. Any field may be empty.
type Listed struct {
	// The digests are raw. GitBlob is Git's SHA-1 of the file.
	SHA256, GitBlob string
	// Version differs once the file has changed.
	Version string
	// Trusted says that SHA256 may stand in for the bytes.
	Trusted bool
}

// Listed returns what a server says of f.
func (f *File) Listed() Listed {
	if from, ok := f.source.(*backed); ok {
		if remote, ok := from.on.(Remote); ok {
			return remote.Listed(from.prefix + f.Name)
		}
	}
	return Listed{}
}

// Vouch returns the SHA-256 that may stand in for f's bytes, or "", and notes that it has.
func (f *File) Vouch() string {
	if listed := f.Listed(); listed.Trusted && listed.SHA256 != "" {
		f.vouched.Store(true)
		return listed.SHA256
	}
	return ""
}

// Vouched reports whether some result rests on the server's word for f.
func (f *File) Vouched() bool { return f.vouched.Load() }

// fetchHeaders asks for a usdz's local headers side by side, so that the back end has them when they are followed
// from one to the next. That scan reports any failure.
func fetchHeaders(r io.ReaderAt, size int64) {
	const inFlight = 16
	directory, _ := readDirectory(r, size)
	var running sync.WaitGroup
	for first := range min(inFlight, len(directory)) {
		running.Go(func() {
			for i := first; i < len(directory); i += inFlight {
				if _, err := directory[i].DataOffset(); err != nil {
					return
				}
			}
		})
	}
	running.Wait()
}

// IsURL reports whether a name that the user gave starts with a scheme. A single letter is a Windows drive.
func IsURL(name string) bool {
	scheme, _, found := strings.Cut(name, "://")
	return found && len(scheme) > 1 && strings.Trim(strings.ToLower(scheme), "abcdefghijklmnopqrstuvwxyz0123456789+-") == ""
}

// WithoutSecrets returns a name as it may be shown: a URL loses its user and password, and a web address its query.
func WithoutSecrets(name string) string {
	if !IsURL(name) {
		return name
	}
	scheme, rest, _ := strings.Cut(name, "://")
	if end := strings.IndexAny(rest, "?#"); end >= 0 && !strings.EqualFold(scheme, "s3") && !strings.EqualFold(scheme, "hf") {
		rest = rest[:end]
	}
	host, _, _ := strings.Cut(rest, "/")
	return scheme + "://" + rest[strings.LastIndexByte(host, '@')+1:]
}
