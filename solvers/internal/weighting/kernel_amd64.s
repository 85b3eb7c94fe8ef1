//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// START sets cost to the noise and loss of the eight moves at an offset in the block.
#define START(offset, cost) \
	VMULPS offset(SI)(AX*1), Y14, cost \
	VADDPS offset(R10), cost, cost

// HINGE adds to cost what they pay in the line at R10.
#define HINGE(offset, cost) \
	VADDPS offset(R10), Y4, Y7 \
	VMULPS Y7, Y5, Y8          \
	VMULPS Y7, Y6, Y7          \
	VMAXPS Y7, Y8, Y7          \
	VADDPS Y7, cost, cost

// KEEP updates each lane's least cost Y12, and the number Y11 of the eight moves
// that gave it. Y10 is the number of these eight.
#define KEEP(offset, cost) \
	VMOVDQU   offset(DX)(AX*1), Y4 \
	VPCMPGTD  Y15, Y4, Y4          \
	VBLENDVPS Y4, Y13, cost, cost  \
	VCMPPS    $1, Y12, cost, Y4    \
	VMINPS    Y12, cost, Y12       \
	VBLENDVPS Y4, Y10, Y11, Y11    \
	VPSUBD    Y9, Y10, Y10

// func cheapestAVX2(p *prices) int
TEXT ·cheapestAVX2(SB), NOSPLIT, $32-16
	MOVQ         p+0(FP), BX
	MOVQ         prices_changes(BX), DI
	MOVQ         prices_noise(BX), SI
	MOVQ         prices_until(BX), DX
	MOVQ         (prices_until+8)(BX), CX
	SHLQ         $2, CX                   // the bytes in a line
	VBROADCASTSS prices_step(BX), Y15
	VBROADCASTSS prices_heat(BX), Y14
	MOVL         $0x7f000000, AX          // barred
	VMOVD        AX, X13
	VPBROADCASTD X13, Y13
	VMOVAPS      Y13, Y12
	VPXOR        Y11, Y11, Y11
	VPXOR        Y10, Y10, Y10
	VPCMPEQD     Y9, Y9, Y9               // −1
	XORQ         AX, AX

block:
	LEAQ (DI)(AX*1), R10
	START(0, Y0)
	START(32, Y1)
	START(64, Y2)
	START(96, Y3)
	MOVQ prices_hinges(BX), R8
	MOVQ (prices_hinges+8)(BX), R9
	JMP  more

line:
	ADDQ         CX, R10
	VBROADCASTSS hinge_excess(R8), Y4
	VBROADCASTSS hinge_over(R8), Y5
	VBROADCASTSS hinge_under(R8), Y6
	HINGE(0, Y0)
	HINGE(32, Y1)
	HINGE(64, Y2)
	HINGE(96, Y3)
	ADDQ         $hinge__size, R8

more:
	DECQ R9
	JGE  line
	KEEP(0, Y0)
	KEEP(32, Y1)
	KEEP(64, Y2)
	KEEP(96, Y3)
	ADDQ $128, AX
	CMPQ AX, CX
	JLT  block

	// Spread the least cost to all lanes, and find the first lane that has it.
	VPERM2F128 $1, Y12, Y12, Y4
	VMINPS     Y12, Y4, Y4
	VPERMILPS  $0x4e, Y4, Y5
	VMINPS     Y5, Y4, Y4
	VPERMILPS  $0xb1, Y4, Y5
	VMINPS     Y5, Y4, Y4
	VCMPPS     $0, Y12, Y4, Y5
	VMOVMSKPS  Y5, AX
	BSFL       AX, AX
	VMOVDQU    Y11, (SP)
	MOVL       (SP)(AX*4), BX
	LEAQ       (AX)(BX*8), AX
	MOVQ       AX, ret+8(FP)
	VZEROUPPER
	RET
