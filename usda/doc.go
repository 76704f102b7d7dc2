// Package usda finds the asset paths in a USD text layer, and checks its syntax on the way.
//
// A layer is a header line, optional metadata in parentheses, and a tree of prims:
//
//	#usda 1.0
//	(
//	    subLayers = [@./base.usd@]
//	)
//	def Xform "Chair" (prepend references = @./seat.usd@</Seat>)
//	{
//	    asset inputs:file = @./oak.png@
//	    point3f[] points = [(0, 0, 0), (1, 0, 0)]
//	    variantSet "lod" = {
//	        "high" (payload = @./high.usd@) {}
//	    }
//	}
//
// Asset paths stand between @ or @@@, paths to prims between angle brackets. A value's meaning comes from its declared
// type, or for metadata from OpenUSD's table of fields, so a quoted string is an asset path where the type is asset.
// Line ends matter: they, or semicolons, end statements, and may not come before a comma or after an equals sign.
//
// The reader descends the grammar once, straight over a sliding window of bytes, and builds no tree. Nearly all of a
// large layer is arrays of numbers, which it checks 64 bytes at a time. It accepts whatever OpenUSD accepts.
package usda
