//go:build !purego

#include "textflag.h"

// func firstAtMostAVX2(values, limits []int32) int
TEXT ·firstAtMostAVX2(SB), NOSPLIT, $0-56
	MOVQ values_base+0(FP), SI
	MOVQ values_len+8(FP), CX
	MOVQ limits_base+24(FP), DI
	XORQ AX, AX
	LEAQ -16(CX), DX

sixteen:
	CMPQ      AX, DX
	JGT       one
	VMOVDQU   (SI)(AX*4), Y0
	VMOVDQU   32(SI)(AX*4), Y1
	VPCMPGTD  (DI)(AX*4), Y0, Y0
	VPCMPGTD  32(DI)(AX*4), Y1, Y1
	VMOVMSKPS Y0, BX
	VMOVMSKPS Y1, R8
	SHLL      $8, R8
	ORL       R8, BX
	XORL      $0xffff, BX
	JNZ       among
	ADDQ      $16, AX
	JMP       sixteen

among:
	BSFL BX, BX
	ADDQ BX, AX
	JMP  done

one:
	CMPQ AX, CX
	JGE  done
	MOVL (SI)(AX*4), BX
	CMPL BX, (DI)(AX*4)
	JLE  done
	INCQ AX
	JMP  one

done:
	VZEROUPPER
	MOVQ AX, ret+48(FP)
	RET

// func scoreSwapsAVX2(scores, floors []uint16, sizes []int16, room, freed [][2]int16) uint16
//
// max(0, size − space) is max(size, space) − space, so the spaces are summed
// apart and taken off once.
TEXT ·scoreSwapsAVX2(SB), NOSPLIT, $0-122
	MOVQ     scores_base+0(FP), DI
	MOVQ     scores_len+8(FP), DX
	MOVQ     floors_base+24(FP), R10
	MOVQ     sizes_base+48(FP), SI
	MOVQ     room_base+72(FP), R8
	MOVQ     room_len+80(FP), CX
	MOVQ     freed_base+96(FP), R9
	VPCMPEQW Y7, Y7, Y7              // the least scores

block:
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	XORQ  AX, AX

row:
	VPBROADCASTD (R8)(AX*4), Y3
	VPBROADCASTD (R9)(AX*4), Y4
	VPADDW       Y4, Y3, Y3
	VPADDW       Y3, Y2, Y2
	VPMAXSW      (SI), Y3, Y4
	VPMAXSW      32(SI), Y3, Y5
	VPADDW       Y4, Y0, Y0
	VPADDW       Y5, Y1, Y1
	ADDQ         $64, SI
	INCQ         AX
	CMPQ         AX, CX
	JLT          row

	VPSUBW  Y2, Y0, Y0
	VPSUBW  Y2, Y1, Y1
	VPMAXUW (R10), Y0, Y0
	VPMAXUW 32(R10), Y1, Y1
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	VPMINUW Y0, Y7, Y7
	VPMINUW Y1, Y7, Y7
	ADDQ    $64, DI
	ADDQ    $64, R10
	SUBQ    $32, DX
	JGT     block

	VEXTRACTI128 $1, Y7, X0
	VPMINUW      X0, X7, X7
	VPHMINPOSUW  X7, X7
	VMOVD        X7, AX
	VZEROUPPER
	MOVW         AX, ret+120(FP)
	RET
