using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace NirsLab.Migrations.Migrations
{
    /// <inheritdoc />
    public partial class RevisionsAndSafety : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<DateTime>(
                name: "LastUsedUtc",
                table: "Tokens",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "IsScrubbed",
                table: "Subjects",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "RevisedBy",
                table: "Subjects",
                type: "TEXT",
                nullable: false,
                defaultValue: "");

            migrationBuilder.AddColumn<int>(
                name: "Revision",
                table: "Subjects",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "RevisedBy",
                table: "Studies",
                type: "TEXT",
                nullable: false,
                defaultValue: "");

            migrationBuilder.AddColumn<int>(
                name: "Revision",
                table: "Studies",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "PublicAddress",
                table: "Settings",
                type: "TEXT",
                nullable: false,
                defaultValue: "");

            migrationBuilder.AddColumn<string>(
                name: "RevisedBy",
                table: "Settings",
                type: "TEXT",
                nullable: false,
                defaultValue: "");

            migrationBuilder.AddColumn<int>(
                name: "Revision",
                table: "Settings",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "Damage",
                table: "Sessions",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "MissingSeconds",
                table: "Sessions",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "RevisedBy",
                table: "Sessions",
                type: "TEXT",
                nullable: false,
                defaultValue: "");

            migrationBuilder.AddColumn<int>(
                name: "Revision",
                table: "Sessions",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "RevisedBy",
                table: "Rigs",
                type: "TEXT",
                nullable: false,
                defaultValue: "");

            migrationBuilder.AddColumn<int>(
                name: "Revision",
                table: "Rigs",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "RevisedBy",
                table: "Montages",
                type: "TEXT",
                nullable: false,
                defaultValue: "");

            migrationBuilder.AddColumn<int>(
                name: "Revision",
                table: "Montages",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "TokenName",
                table: "AuditEntries",
                type: "TEXT",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "SignIns",
                columns: table => new
                {
                    Id = table.Column<Guid>(type: "TEXT", nullable: false),
                    UserId = table.Column<string>(type: "TEXT", nullable: false),
                    CreatedUtc = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_SignIns", x => x.Id);
                    table.ForeignKey(
                        name: "FK_SignIns_AspNetUsers_UserId",
                        column: x => x.UserId,
                        principalTable: "AspNetUsers",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "IX_SignIns_UserId",
                table: "SignIns",
                column: "UserId");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "SignIns");

            migrationBuilder.DropColumn(
                name: "LastUsedUtc",
                table: "Tokens");

            migrationBuilder.DropColumn(
                name: "IsScrubbed",
                table: "Subjects");

            migrationBuilder.DropColumn(
                name: "RevisedBy",
                table: "Subjects");

            migrationBuilder.DropColumn(
                name: "Revision",
                table: "Subjects");

            migrationBuilder.DropColumn(
                name: "RevisedBy",
                table: "Studies");

            migrationBuilder.DropColumn(
                name: "Revision",
                table: "Studies");

            migrationBuilder.DropColumn(
                name: "PublicAddress",
                table: "Settings");

            migrationBuilder.DropColumn(
                name: "RevisedBy",
                table: "Settings");

            migrationBuilder.DropColumn(
                name: "Revision",
                table: "Settings");

            migrationBuilder.DropColumn(
                name: "Damage",
                table: "Sessions");

            migrationBuilder.DropColumn(
                name: "MissingSeconds",
                table: "Sessions");

            migrationBuilder.DropColumn(
                name: "RevisedBy",
                table: "Sessions");

            migrationBuilder.DropColumn(
                name: "Revision",
                table: "Sessions");

            migrationBuilder.DropColumn(
                name: "RevisedBy",
                table: "Rigs");

            migrationBuilder.DropColumn(
                name: "Revision",
                table: "Rigs");

            migrationBuilder.DropColumn(
                name: "RevisedBy",
                table: "Montages");

            migrationBuilder.DropColumn(
                name: "Revision",
                table: "Montages");

            migrationBuilder.DropColumn(
                name: "TokenName",
                table: "AuditEntries");
        }
    }
}
