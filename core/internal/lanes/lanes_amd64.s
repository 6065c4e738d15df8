//go:build !purego

#include "textflag.h"

// A Vector is 1<<7 bytes, and is held in Y0 to Y3.
#define LOAD(at) \
	VMOVUPD 0(at), Y0; \
	VMOVUPD 32(at), Y1; \
	VMOVUPD 64(at), Y2; \
	VMOVUPD 96(at), Y3

// ARC points R8 at the distances of the head of arc AX, and fills Y4 with its
// weight. DI, SI and DX point at the distances, the heads and the weights.
#define ARC \
	MOVLQSX (SI)(AX*4), R8; \
	SHLQ $7, R8; \
	ADDQ DI, R8; \
	VBROADCASTSD (DX)(AX*8), Y4

#define PUSH(offset, from) \
	VADDPD from, Y4, Y5; \
	VMINPD offset(R8), Y5, Y5; \
	VMOVUPD Y5, offset(R8)

#define PULL(offset, own) \
	VADDPD offset(R8), Y4, Y5; \
	VMINPD Y5, own, own

// func pushAVX(distance []Vector, from *Vector, head []int32, weight []float64)
TEXT ·pushAVX(SB), NOSPLIT, $0-80
	MOVQ distance_base+0(FP), DI
	MOVQ from+24(FP), BX
	MOVQ head_base+32(FP), SI
	MOVQ head_len+40(FP), CX
	MOVQ weight_base+56(FP), DX
	LOAD(BX)
	XORQ AX, AX

arcs:
	CMPQ AX, CX
	JGE  done
	ARC
	PUSH(0, Y0)
	PUSH(32, Y1)
	PUSH(64, Y2)
	PUSH(96, Y3)
	INCQ AX
	JMP  arcs

done:
	VZEROUPPER
	RET

// func pullAVX(distance, own []Vector, first, head []int32, weight []float64)
TEXT ·pullAVX(SB), NOSPLIT, $0-120
	MOVQ    distance_base+0(FP), DI
	MOVQ    own_base+24(FP), BX
	MOVQ    own_len+32(FP), R9
	MOVQ    first_base+48(FP), R10
	MOVQ    head_base+72(FP), SI
	MOVQ    weight_base+96(FP), DX
	MOVLQSX (R10), AX

vertices:
	TESTQ   R9, R9
	JZ      done
	ADDQ    $4, R10
	MOVLQSX (R10), CX
	LOAD(BX)

arcs:
	CMPQ AX, CX
	JGE  store
	ARC
	PULL(0, Y0)
	PULL(32, Y1)
	PULL(64, Y2)
	PULL(96, Y3)
	INCQ AX
	JMP  arcs

store:
	VMOVUPD Y0, 0(BX)
	VMOVUPD Y1, 32(BX)
	VMOVUPD Y2, 64(BX)
	VMOVUPD Y3, 96(BX)
	ADDQ    $128, BX
	DECQ    R9
	JMP     vertices

done:
	VZEROUPPER
	RET

// ABOVE adds to Y6 the lanes whose ratio of R8 to R9 is above bound. Predicate
// 0x1e is "greater than", and false for NaN.
#define ABOVE(offset, bound) \
	VMOVUPD offset(R8), Y5; \
	VDIVPD offset(R9), Y5, Y5; \
	VCMPPD $0x1e, bound, Y5, Y5; \
	VORPD Y5, Y6, Y6

// func nextAboveAVX(a []Vector, aSlot []int32, b []Vector, bSlot []int32, bound *Vector) int
TEXT ·nextAboveAVX(SB), NOSPLIT, $0-112
	MOVQ a_base+0(FP), DI
	MOVQ aSlot_base+24(FP), SI
	MOVQ aSlot_len+32(FP), CX
	MOVQ b_base+48(FP), DX
	MOVQ bSlot_base+72(FP), R10
	MOVQ bound+96(FP), BX
	LOAD(BX)
	XORQ AX, AX

slots:
	CMPQ    AX, CX
	JGE     done
	MOVLQSX (SI)(AX*4), R8
	SHLQ    $7, R8
	ADDQ    DI, R8
	MOVLQSX (R10)(AX*4), R9
	SHLQ    $7, R9
	ADDQ    DX, R9
	VXORPD  Y6, Y6, Y6
	ABOVE(0, Y0)
	ABOVE(32, Y1)
	ABOVE(64, Y2)
	ABOVE(96, Y3)
	VTESTPD Y6, Y6
	JNZ     done
	INCQ    AX
	JMP     slots

done:
	MOVQ AX, ret+104(FP)
	VZEROUPPER
	RET

// func lowerAVX(distance, from []float64, weight float64)
TEXT ·lowerAVX(SB), NOSPLIT, $0-56
	MOVQ         distance_base+0(FP), DI
	MOVQ         from_base+24(FP), SI
	MOVQ         from_len+32(FP), CX
	VBROADCASTSD weight+48(FP), Y4

fours:
	CMPQ    CX, $4
	JLT     ones
	SUBQ    $4, CX
	VADDPD  (SI)(CX*8), Y4, Y5
	VMINPD  (DI)(CX*8), Y5, Y5
	VMOVUPD Y5, (DI)(CX*8)
	JMP     fours

ones:
	SUBQ   $1, CX
	JLT    done
	VADDSD (SI)(CX*8), X4, X5
	VMINSD (DI)(CX*8), X5, X5
	VMOVSD X5, (DI)(CX*8)
	JMP    ones

done:
	VZEROUPPER
	RET
