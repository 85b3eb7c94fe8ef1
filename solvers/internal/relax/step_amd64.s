//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SUM leaves the sum of the lanes of y, whose low half is x, in its first lane.
#define SUM(y, x) \
	VEXTRACTF128 $1, y, X1; \
	VADDPS       X1, x, x;  \
	VHADDPS      x, x, x;   \
	VHADDPS      x, x, x

// CLAIM_SHOWN is PREFETCHW 512(DI), which the assembler lacks. Other cores have
// read shown since the last step, so a plain store would wait to get it back.
#define CLAIM_SHOWN BYTE $0x0f; BYTE $0x0d; BYTE $0x8f; LONG $512

// func stepAVX2(blocks []block, entries []group, other, shown []float32, keep, show float32) float32
TEXT ·stepAVX2(SB), NOSPLIT, $0-108
	MOVQ         blocks_base+0(FP), BX
	MOVQ         blocks_len+8(FP), CX
	MOVQ         entries_base+24(FP), R8
	MOVQ         other_base+48(FP), SI
	MOVQ         shown_base+72(FP), DI
	VBROADCASTSS keep+96(FP), Y8
	VBROADCASTSS show+100(FP), Y9
	VXORPS       Y10, Y10, Y10          // squares
	TESTQ        CX, CX
	JZ           done

block:
	CLAIM_SHOWN
	IMUL3Q $group__size, block_from(BX), R9
	IMUL3Q $group__size, block_to(BX), R10
	ADDQ   R8, R9
	ADDQ   R8, R10
	VXORPS Y0, Y0, Y0 // products
	CMPQ   R9, R10
	JEQ    update

group:
	VMOVDQU     group_slot(R9), Y1
	VPCMPEQD    Y2, Y2, Y2
	VXORPS      Y3, Y3, Y3
	VGATHERDPS  Y2, (SI)(Y1*4), Y3
	VFMADD231PS group_value(R9), Y3, Y0
	ADDQ        $group__size, R9
	CMPQ        R9, R10
	JNE         group

	CMPB block_long(BX), $0
	JEQ  update
	SUM(Y0, X0)

update:
	VMOVUPS     block_point(BX), Y1
	VADDPS      block_slope(BX), Y1, Y2
	VSUBPS      Y0, Y2, Y2
	VMAXPS      block_lower(BX), Y2, Y2
	VMINPS      block_upper(BX), Y2, Y2 // next
	VMOVUPS     Y2, block_next(BX)
	VSUBPS      Y1, Y2, Y1              // change
	VFMADD231PS Y1, Y1, Y10
	VADDPS      Y1, Y2, Y2              // the reflection
	VMULPS      Y8, Y2, Y1
	VMOVUPS     Y1, block_point(BX)
	VMULPS      Y9, Y2, Y1
	VMOVUPS     Y1, (DI)
	ADDQ        $(const_lanes*4), DI
	ADDQ        $block__size, BX
	DECQ        CX
	JNZ         block

done:
	SUM(Y10, X10)
	VMOVSS X10, ret+104(FP)
	VZEROUPPER
	RET
