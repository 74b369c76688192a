// The list of all the parts that the simulator supports, in the order in which they are shown to
// the user. Each line gives a part's id, and the part_t that its family's parts.c defines. The ids
// (part_id_t in part.h) and the table PARTS are both made from this list.
#ifndef MODEL_PART_LIST_H
#define MODEL_PART_LIST_H

#define FOR_EACH_PART(PART)                                                                        \
    PART(PART_3733, IS31FL3733)                                                                    \
    PART(PART_3733B, IS31FL3733B)                                                                  \
    PART(PART_3736, IS31FL3736)                                                                    \
    PART(PART_3736B, IS31FL3736B)                                                                  \
    PART(PART_3737, IS31FL3737)                                                                    \
    PART(PART_3737B, IS31FL3737B)                                                                  \
    PART(PART_3731, IS31FL3731)                                                                    \
    PART(PART_3741A, IS31FL3741A)                                                                  \
    PART(PART_SNLED27351, SNLED27351)

#endif
