using System.Buffers.Binary;

namespace MixedFem.Meshes;

/// <summary>How a binary file stores a number.</summary>
internal readonly record struct NumberType(int Size, bool IsReal = false, bool IsSigned = true)
{
    public static NumberType Int32 => new(4);

    public static NumberType Float64 => new(8, IsReal: true);

    /// <summary>
    /// The type that VTK calls Int8, UInt16, Float32 and so on, in any case, or null.
    /// </summary>
    public static NumberType? Named(string? name) =>
        name?.ToUpperInvariant() switch
        {
            "FLOAT32" => new(4, IsReal: true),
            "FLOAT64" => Float64,
            "INT8" or "UINT8" => new(1, IsSigned: name.Length == 4),
            "INT16" or "UINT16" => new(2, IsSigned: name.Length == 5),
            "INT32" or "UINT32" => new(4, IsSigned: name.Length == 5),
            "INT64" or "UINT64" => new(8, IsSigned: name.Length == 5),
            _ => null,
        };

    /// <summary>
    /// The number at the start of the bytes. A double holds every integer that a mesh can need.
    /// </summary>
    public double Read(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        ulong bits = Size switch
        {
            1 => bytes[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
        int unused = 64 - 8 * Size;
        if (bigEndian)
            bits = BinaryPrimitives.ReverseEndianness(bits) >> unused;
        if (IsReal)
            return Size == 4
                ? BitConverter.UInt32BitsToSingle((uint)bits)
                : BitConverter.UInt64BitsToDouble(bits);
        return IsSigned ? (double)((long)(bits << unused) >> unused) : bits;
    }
}
