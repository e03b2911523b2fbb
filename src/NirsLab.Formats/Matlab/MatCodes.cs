namespace NirsLab.Formats.Matlab;

/// <summary>Says how an element's bytes are stored, which may be narrower than its array's class.</summary>
internal enum MatType
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
    Utf8 = 16,
    Utf16 = 17,
    Utf32 = 18,
}

/// <summary>Says what an array is. Every class from <see cref="Double"/> to <see cref="UInt64"/> is numeric.</summary>
internal enum MatClass
{
    Cell = 1,
    Struct = 2,
    Char = 4,
    Sparse = 5,
    Double = 6,
    UInt64 = 15,
    Opaque = 17,
}
