/* `compress` for the back ends of four lanes that have a `shuffle` instruction. */

HR_INLINE void compress(uint32_t *to, numbers vector, uint32_t mask)
{
    enum { A = 0x03020100, B = 0x07060504, C = 0x0B0A0908, D = 0x0F0E0D0C }; /* each lane's bytes */
    static const numbers picks[16] = {{A},    {A},       {B},       {A, B},      {C},    {A, C},
                                      {B, C}, {A, B, C}, {D},       {A, D},      {B, D}, {A, B, D},
                                      {C, D}, {A, C, D}, {B, C, D}, {A, B, C, D}};
    bytes packed = shuffle((bytes)vector, (bytes)picks[mask]);
    memcpy(to, &packed, sizeof packed);
}
