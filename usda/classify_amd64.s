//go:build !purego

#include "textflag.h"

#define SPLAT(value, X, Y) \
	MOVL         $value, AX \
	VMOVD        AX, X      \
	VPBROADCASTB X, Y

// ROW adds to out the classes of the bytes whose high half equals that of base, from that row of the table.
// The saturating addition sets the top bit of every other byte, for which the shuffle gives 0.
#define ROW(in, base, row, out) \
	VPXOR    in, base, Y2 \
	VPADDUSB Y2, Y12, Y2  \
	VPSHUFB  Y2, row, Y2  \
	VPOR     Y2, out, out

// LOOKUP puts the classes of 32 bytes in out. Setting bit 5 folds E into e. Y4 keeps the lowest bytes.
#define LOOKUP(offset, out) \
	VMOVDQU  offset(SI), Y3 \
	VPMINUB  Y3, Y4, Y4     \
	VPADDUSB Y3, Y12, out   \
	VPSHUFB  out, Y8, out   \
	ROW(Y3, Y13, Y9, out)   \
	ROW(Y3, Y14, Y10, out)  \
	VPOR     Y3, Y13, Y3    \
	ROW(Y3, Y15, Y11, out)

// FIELD stores the top bit of all 64 bytes, and moves the next class up.
#define FIELD(offset) \
	VPMOVMSKB Y0, AX     \
	VPMOVMSKB Y1, BX     \
	MOVL      AX, offset(DI)     \
	MOVL      BX, (offset+4)(DI) \
	VPADDB    Y0, Y0, Y0 \
	VPADDB    Y1, Y1, Y1

// func classifyAVX2(text *byte, blocks *classes, count int, table *[256]byte) (hasControls bool)
TEXT ·classifyAVX2(SB), NOSPLIT, $0-33
	MOVQ text+0(FP), SI
	MOVQ blocks+8(FP), DI
	MOVQ count+16(FP), CX
	MOVQ table+24(FP), DX

	VBROADCASTI128 0x00(DX), Y8
	VBROADCASTI128 0x20(DX), Y9
	VBROADCASTI128 0x30(DX), Y10
	VBROADCASTI128 0x60(DX), Y11
	SPLAT(0x70, X12, Y12)
	SPLAT(0x20, X13, Y13)
	SPLAT(0x30, X14, Y14)
	SPLAT(0x60, X15, Y15)
	VMOVDQA Y13, Y4

block:
	LOOKUP(0, Y0)
	LOOKUP(32, Y1)
	FIELD(0)
	FIELD(8)
	FIELD(16)
	FIELD(24)
	FIELD(32)
	FIELD(40)
	FIELD(48)
	FIELD(56)
	ADDQ $64, SI
	ADDQ $64, DI
	DECQ CX
	JNZ  block

	VPCMPGTB  Y4, Y13, Y4
	VPMOVMSKB Y4, AX
	TESTL     AX, AX
	SETNE     hasControls+32(FP)
	VZEROUPPER
	RET
