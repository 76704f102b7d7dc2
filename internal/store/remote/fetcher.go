package remote

import (
	"errors"
	"io/fs"
	"net/url"
	"path"
	"strings"

	"github.com/usdreach/usdreach/internal/store"
)

// Allows reports whether the client may contact a URL.
func (c *Client) Allows(address string) bool { return c.Only == nil || c.Only.Allows(address) }

// File finds one file, which is about to be read several times. It fails with fs.ErrNotExist where there is none.
func (c *Client) File(address string) (*store.File, error) {
	if !c.Allows(address) {
		return nil, ErrNotAllowed
	}
	folder, name, err := c.openFile(address)
	if bad := (*AddressError)(nil); errors.As(err, &bad) || err == nil && name == "." {
		return nil, fs.ErrNotExist
	} else if err != nil {
		return nil, err
	}
	file, err := store.FileAt(folder, name)
	if err == nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.trees = append(c.trees, file.Tree)
	}
	return file, err
}

// openFile keeps one site for each folder, which learns once how its server refuses a name.
func (c *Client) openFile(address string) (store.Remote, string, error) {
	u, err := url.Parse(address)
	if err != nil || !strings.HasPrefix(u.Scheme, "http") {
		return c.open(address)
	} else if _, onHub := hubAddress(u); onHub {
		return c.open(address)
	}
	folder, name := path.Split(u.Path)
	known, _ := c.sites.LoadOrStore(originOf(u)+folder+"?"+u.RawQuery, c.newSite(u, folder))
	s := known.(*site)
	s.Reread(true)
	if _, err := s.Try(name); err != nil {
		return nil, "", errors.Unwrap(err)
	}
	return s, name, nil
}
