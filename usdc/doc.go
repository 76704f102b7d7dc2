// Package usdc finds the asset paths in a crate, USD's binary layer format, without reading its geometry.
//
// A crate starts with "PXR-USDC", a version and the offset of a table of contents, which stands at the very end. It
// lists six tables, most of them compressed with LZ4:
//
//	TOKENS     every distinct piece of text, each ended by a NUL
//	STRINGS    for each string, its token
//	FIELDS     pairs of a name and a value
//	FIELDSETS  lists of fields, each ended by -1
//	PATHS      the tree of prims and properties, in depth-first order
//	SPECS      for each prim, property or variant: its path, its field set and its type
//
// A value takes eight bytes: flags, a type, and either the value itself or its offset in the file. The type alone thus
// tells whether a value can hold a path, and only those that can are followed. Equal values, fields and field sets
// are stored once, and the reader likewise searches each only once.
//
// Versions 0.4 to 0.16 are read, the same as in OpenUSD 26.11. All numbers are little-endian.
package usdc
