//go:build !purego

#include "textflag.h"

// func relaxAVX2(steps *step, count int, room, weight, distance *float32, stride int, need float32)
TEXT ·relaxAVX2(SB), NOSPLIT, $0-52
	MOVQ         steps+0(FP), SI
	MOVQ         count+8(FP), CX
	MOVQ         room+16(FP), R8
	MOVQ         weight+24(FP), R9
	MOVQ         distance+32(FP), R10
	MOVQ         stride+40(FP), DX
	SHLQ         $2, DX               // in bytes
	VBROADCASTSS need+48(FP), Y0
	VXORPS       Y1, Y1, Y1

step:
	MOVL         0(SI), R11           // distance[from]
	IMULQ        DX, R11
	ADDQ         R10, R11
	MOVL         4(SI), R12           // distance[to]
	IMULQ        DX, R12
	ADDQ         R10, R12
	MOVL         8(SI), BX
	IMULQ        DX, BX
	LEAQ         (R9)(BX*1), DI       // weight[row]
	ADDQ         R8, BX               // room[row]
	VBROADCASTSS 12(SI), Y2
	XORQ         AX, AX

vector:
	VSUBPS       (BX)(AX*1), Y0, Y3
	VMAXPS       Y1, Y3, Y3
	VMINPS       Y0, Y3, Y3
	VMULPS       (DI)(AX*1), Y3, Y3
	VADDPS       (R11)(AX*1), Y2, Y4
	VADDPS       Y3, Y4, Y4
	VMINPS       (R12)(AX*1), Y4, Y4
	VMOVUPS      Y4, (R12)(AX*1)
	ADDQ         $32, AX
	CMPQ         AX, DX
	JLT          vector

	ADDQ         $16, SI
	DECQ         CX
	JNZ          step
	VZEROUPPER
	RET
