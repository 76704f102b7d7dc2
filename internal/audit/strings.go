package audit

import (
	"bytes"
	"context"
	"slices"

	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve/names"
	"github.com/usdreach/usdreach/internal/store"
)

const (
	// longestLink bounds what Git writes in place of a symbolic link on Windows: a file that holds the link's target.
	longestLink = 255
	// largestRemote bounds the files that are downloaded only to be searched.
	largestRemote = 8 << 20
)

// hearsay is the names that one file may hold.
type hearsay struct {
	texts, folders []string
	// unknown says why there may be any others.
	unknown string
}

// search looks for names in the bytes of files that stay.
func (a *advocate) search(ctx context.Context, files []*store.File) error {
	files = slices.DeleteFunc(slices.Clone(files), func(file *store.File) bool { return !a.mayName(file) })
	// A batch at a time, so that the search ends once every file is spoken for.
	for batch := range slices.Chunk(files, 64*a.pool.Jobs()) {
		if a.open == 0 {
			break
		}
		heard := make([]hearsay, len(batch))
		if err := a.pool.Each(ctx, len(batch), func(i int) { heard[i] = a.searchFile(ctx, batch[i]) }); err != nil {
			return err
		}
		for i, holder := range batch {
			speak := func(file *store.File) {
				a.speak(file, Named, func() string { return "its name occurs in " + holder.Path })
			}
			for _, text := range heard[i].texts {
				if !a.own[holder][names.Key(text)] {
					a.matcher.Named(holder.Name, text, speak)
				}
			}
			for _, folder := range heard[i].folders {
				a.matcher.Below(folder, func(file *store.File) {
					a.speak(file, Named, func() string { return "a path in " + holder.Path + " leads to its folder" })
				})
			}
			if heard[i].unknown != "" {
				a.speakForAll(holder, heard[i].unknown)
			}
		}
	}
	return nil
}

// mayName leaves out what the walks have searched: layers, and the formats that are known to name files.
func (a *advocate) mayName(file *store.File) bool {
	switch as := format.Of(file.Name); {
	case file.Size == 0 || file.Special() || listsNames(file.Name):
		return false
	case as == format.USD:
		return a.damaged[file]
	case format.NamesNothing(file.Name):
		return file.Size <= longestLink
	default:
		return as != format.Opaque
	}
}

func (a *advocate) searchFile(ctx context.Context, file *store.File) hearsay {
	switch {
	case format.NamesNothing(file.Name):
		if data, err := file.ReadAll(longestLink); err == nil && !bytes.ContainsFunc(bytes.TrimSpace(data), func(r rune) bool { return r < ' ' }) {
			return hearsay{texts: a.index.SearchText(string(data)).Texts()}
		}
		return hearsay{}
	case file.IsPointer():
		return hearsay{unknown: "is a Git LFS pointer"}
	case file.Outermost().Tree.Remote && file.Size > largestRemote:
		return hearsay{unknown: "is too large to download for that"}
	}
	found, err := a.index.Search(ctx, &a.pool.Meter, file)
	heard := hearsay{texts: found.Texts()}
	// A read-me names folders only to describe them, and no format that has a reader loads one.
	if !isDocument(file.Name) && !format.Of(file.Name).Readable() {
		heard.folders = found.Folders()
	}
	if err != nil {
		heard.unknown = "cannot be read"
	} else if found.Cut() {
		heard.unknown = "holds too many names to search"
	}
	return heard
}
